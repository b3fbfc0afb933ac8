package dev.layeredconfig.internal.follow;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import dev.layeredconfig.Follower;
import dev.layeredconfig.Problem;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.BeanWrapper;
import org.springframework.beans.BeanWrapperImpl;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.DataObjectPropertyName;

/**
 * Gives one Hikari pool its new login, sizes and time-outs. Idle connections are replaced
 * at once, and busy ones when they are returned.
 */
final class HikariPoolFollower implements Follower {

	/** What Hikari lets change while a pool runs. */
	private static final List<String> LIMITS = List.of("maximumPoolSize", "minimumIdle", "connectionTimeout",
			"validationTimeout", "idleTimeout", "maxLifetime", "leakDetectionThreshold");

	private final HikariDataSource pool;

	private final PoolKeys keys;

	private final @Nullable String url;

	/** What each property is while no key sets it. */
	private final Map<String, Optional<Object>> whenUnset = new HashMap<>();

	private final ReplacedConnections replaced;

	HikariPoolFollower(HikariDataSource pool, PoolKeys keys, Binder running) {
		this.pool = pool;
		this.keys = keys;
		this.url = keys.url(running);
		this.replaced = new ReplacedConnections(pool);
		HikariConfig defaults = new HikariConfig();
		for (String limit : LIMITS) {
			// Hikari has put its maximum in the place of an unset minimum.
			boolean derived = limit.equals("minimumIdle") && pool.getMinimumIdle() == pool.getMaximumPoolSize();
			this.whenUnset.put(limit,
					Optional
						.ofNullable(new BeanWrapperImpl((derived || limit(running, limit) != null) ? defaults : pool)
							.getPropertyValue(limit)));
		}
		this.whenUnset.put(PoolKeys.USERNAME, Optional
			.<Object>ofNullable((keys.login(running, PoolKeys.USERNAME) == null) ? pool.getUsername() : null));
		this.whenUnset.put(PoolKeys.PASSWORD, Optional
			.<Object>ofNullable((keys.login(running, PoolKeys.PASSWORD) == null) ? pool.getPassword() : null));
	}

	@Override
	public Set<String> follows(Change change) {
		Stream<String> login = followsLogin(change.binder())
				? Stream.of(PoolKeys.USERNAME, PoolKeys.PASSWORD).flatMap(this.keys::loginKeys) : Stream.empty();
		return Stream
			.concat(login, LIMITS.stream().map(DataObjectPropertyName::toDashedForm).flatMap(this.keys::poolKey))
			.flatMap((key) -> change.keysBelow(key).stream())
			.collect(Collectors.toSet());
	}

	/** A login that comes with another address is for another database. */
	private boolean followsLogin(Binder binder) {
		return Objects.equals(this.url, this.keys.url(binder)) && this.pool.getCredentialsProvider() == null
				&& (login(binder, PoolKeys.USERNAME) != null
						|| (this.pool.getUsername() == null && login(binder, PoolKeys.PASSWORD) == null));
	}

	@Override
	public List<Problem> check(Change change) {
		HikariConfig wanted = wanted(change.binder());
		String refusal = hasLoginOf(wanted) ? null : new LoginTrial(wanted).refusal();
		if (refusal == null) {
			return List.of();
		}
		String key = Stream.of(PoolKeys.PASSWORD, PoolKeys.USERNAME)
			.flatMap(this.keys::loginKeys)
			.flatMap((each) -> change.keysBelow(each).stream())
			.findFirst()
			.orElse(change.keys().iterator().next());
		return List.of(new Problem(Problem.Kind.DENIED, key, null, "the database refuses the new login (" + refusal
				+ "), so the pool keeps the old one; correct it here, or in the database"));
	}

	@Override
	public void apply(Change change) {
		HikariConfig wanted = wanted(change.binder());
		BeanWrapper source = new BeanWrapperImpl(wanted);
		BeanWrapper target = new BeanWrapperImpl(this.pool);
		LIMITS.forEach((limit) -> target.setPropertyValue(limit, source.getPropertyValue(limit)));
		if (!hasLoginOf(wanted)) {
			// One call, so that no connection gets the new user with the old password.
			this.pool.setCredentials(wanted.getCredentials());
			this.replaced.evict();
		}
	}

	@Override
	public boolean isDrained() {
		return this.replaced.areClosed();
	}

	private boolean hasLoginOf(HikariConfig other) {
		return Objects.equals(this.pool.getUsername(), other.getUsername())
				&& Objects.equals(this.pool.getPassword(), other.getPassword());
	}

	/** Returns the pool's settings as a fresh start would correct them. */
	private HikariConfig wanted(Binder binder) {
		HikariConfig wanted = new HikariConfig();
		this.pool.copyStateTo(wanted);
		wanted.setPoolName(Objects.requireNonNullElse(this.pool.getPoolName(), "unstarted"));
		BeanWrapper properties = new BeanWrapperImpl(wanted);
		for (String limit : LIMITS) {
			Object set = limit(binder, limit);
			properties.setPropertyValue(limit, (set != null) ? set : unset(limit));
		}
		if (followsLogin(binder)) {
			wanted.setUsername(login(binder, PoolKeys.USERNAME));
			wanted.setPassword(login(binder, PoolKeys.PASSWORD));
		}
		wanted.validate();
		return wanted;
	}

	private @Nullable Object unset(String property) {
		Object value = Objects.requireNonNull(this.whenUnset.get(property)).orElse(null);
		// Hikari's setter refuses the -1 that stands for "as many as the maximum".
		return Integer.valueOf(-1).equals(value) ? Integer.MAX_VALUE : value;
	}

	private @Nullable String login(Binder binder, String part) {
		String set = this.keys.login(binder, part);
		return (set != null) ? set : (String) unset(part);
	}

	private @Nullable Long limit(Binder binder, String limit) {
		return this.keys.poolKey(DataObjectPropertyName.toDashedForm(limit))
			.map((key) -> binder.bind(key, Long.class).orElse(null))
			.filter(Objects::nonNull)
			.findFirst()
			.orElse(null);
	}

}
