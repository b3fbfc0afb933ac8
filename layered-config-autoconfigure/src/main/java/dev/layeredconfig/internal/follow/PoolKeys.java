package dev.layeredconfig.internal.follow;

import java.util.Objects;
import java.util.stream.Stream;

import dev.layeredconfig.internal.key.Spelling;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.bind.Binder;

/**
 * Where one pool's values come from.
 *
 * @param pool the prefix that is bound to the pool itself, such as
 * {@code spring.datasource.hikari}; its values win
 * @param connection the prefix of the {@code DataSourceProperties} that it was built
 * from, such as {@code spring.datasource}
 */
record PoolKeys(@Nullable String pool, @Nullable String connection) {

	static final String USERNAME = "username";

	static final String PASSWORD = "password";

	@Nullable String url(Binder binder) {
		return first(binder, Stream.concat(below(this.pool, "jdbc-url"), below(this.connection, "url")));
	}

	@Nullable String login(Binder binder, String part) {
		return first(binder, loginKeys(part));
	}

	Stream<String> loginKeys(String part) {
		return Stream.concat(below(this.pool, part), below(this.connection, part));
	}

	Stream<String> poolKey(String name) {
		return below(this.pool, name);
	}

	private static Stream<String> below(@Nullable String prefix, String name) {
		return Stream.ofNullable(prefix).map((each) -> Spelling.join(each, name));
	}

	private static @Nullable String first(Binder binder, Stream<String> keys) {
		return keys.map((key) -> binder.bind(key, String.class).orElse(null))
			.filter(Objects::nonNull)
			.findFirst()
			.orElse(null);
	}

}
