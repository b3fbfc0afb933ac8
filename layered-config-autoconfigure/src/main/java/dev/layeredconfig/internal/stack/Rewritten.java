package dev.layeredconfig.internal.stack;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;

import dev.layeredconfig.internal.format.Literals;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.env.PropertySourceInfo;
import org.springframework.boot.origin.Origin;
import org.springframework.boot.origin.OriginLookup;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/**
 * A {@link Rewrite} as a property source.
 */
interface Rewritten extends OriginLookup<String>, PropertySourceInfo {

	Rewrite rewrite();

	@Override
	default @Nullable Origin getOrigin(String key) {
		return OriginLookup.getOrigin(rewrite().original(), key);
	}

	@Override
	default @Nullable String getPrefix() {
		return (rewrite().original() instanceof PropertySourceInfo info) ? info.getPrefix() : null;
	}

	@Override
	default boolean isImmutable() {
		return rewrite().original() instanceof PropertySourceInfo info && info.isImmutable();
	}

	/**
	 * A map source, since Spring casts some sources to that to add to them.
	 */
	final class Keys extends MapPropertySource implements Rewritten {

		private final Rewrite rewrite;

		Keys(Rewrite rewrite) {
			super(rewrite.original().getName(),
					(rewrite.original() instanceof MapPropertySource map) ? map.getSource() : Map.of());
			this.rewrite = rewrite;
		}

		@Override
		public Rewrite rewrite() {
			return this.rewrite;
		}

		@Override
		public @Nullable Object getProperty(String name) {
			return this.rewrite.get(name);
		}

		@Override
		public boolean containsProperty(String name) {
			return getProperty(name) != null;
		}

		@Override
		public String[] getPropertyNames() {
			return Arrays.stream(((EnumerablePropertySource<?>) this.rewrite.original()).getPropertyNames())
				.filter((name) -> !this.rewrite.templates().containsKey(name) || containsProperty(name))
				.toArray(String[]::new);
		}

	}

	/**
	 * Boot reads variables from the map and not through the source, so this is a copy.
	 */
	final class Variables extends SystemEnvironmentPropertySource implements Rewritten {

		private final Rewrite rewrite;

		Variables(Rewrite rewrite, SystemEnvironmentPropertySource original) {
			super(original.getName(), new LinkedHashMap<>(original.getSource()));
			this.rewrite = rewrite;
			rewrite.templates().keySet().forEach((name) -> this.source.compute(name, (key, old) -> rewrite.get(key)));
		}

		@Override
		public Rewrite rewrite() {
			return this.rewrite;
		}

		@Override
		public @Nullable Object getProperty(String name) {
			return name.startsWith(Literals.PREFIX) ? this.rewrite.get(name) : super.getProperty(name);
		}

	}

}
