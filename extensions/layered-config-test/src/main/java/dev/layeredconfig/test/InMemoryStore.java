package dev.layeredconfig.test;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.layeredconfig.Problem;
import dev.layeredconfig.Secret;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.Location;
import dev.layeredconfig.spi.SecretName;
import dev.layeredconfig.spi.SecretResult;
import dev.layeredconfig.spi.SecretStore;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.bootstrap.BootstrapRegistry;
import org.springframework.boot.bootstrap.BootstrapRegistryInitializer;
import org.springframework.util.Assert;
import org.springframework.util.StringUtils;

/**
 * Takes the place of a store, whether or not the store's module is on the class path. In
 * a Spring test, declare it with {@link StandInStore}. <pre>{@code
 * InMemoryStore secrets = new InMemoryStore("aws-sm").put("prod/db", "{\"password\": \"test\"}");
 * application.addBootstrapRegistryInitializer(secrets);
 * }</pre>
 */
public final class InMemoryStore implements SecretStore, BootstrapRegistryInitializer {

	private final Map<SecretName, SecretResult> secrets = new ConcurrentHashMap<>();

	private final AtomicLong versions = new AtomicLong();

	private final String scheme;

	/**
	 * Makes an empty store.
	 * @param scheme such as {@code aws-sm} or {@code vault}
	 */
	public InMemoryStore(String scheme) {
		Assert.isTrue(scheme.matches("[a-z][a-z0-9-]*"), "A scheme is a lower-case name such as aws-sm");
		Assert.isTrue(!Set.of("env", "file", "dotenv", "dir", "sops").contains(scheme),
				() -> scheme + " is local and not a store; give the test its own file or properties");
		this.scheme = scheme.equals("sm") ? "gcp-sm" : scheme;
	}

	/**
	 * Sets a secret's current version. A running application sees it at its next reload.
	 * @param name the name, as references and layers write it
	 * @param value the text; a JSON object if the secret has fields
	 * @return this store
	 */
	public InMemoryStore put(String name, String value) {
		return put(new SecretName(name, null), Secret.of(value));
	}

	/**
	 * Sets any version of a secret, to text or bytes.
	 * @param name the name and version
	 * @param value the value
	 * @return this store
	 */
	public InMemoryStore put(SecretName name, Secret value) {
		this.secrets.put(name, new SecretResult.Found(value,
				Objects.requireNonNullElseGet(name.version(), () -> "v" + this.versions.incrementAndGet())));
		return this;
	}

	/**
	 * Makes reading a secret fail, until it is put again.
	 * @param name the name
	 * @param kind such as {@code DENIED} or {@code NOT_FOUND}
	 * @return this store
	 */
	public InMemoryStore fail(String name, Problem.Kind kind) {
		this.secrets.put(new SecretName(name, null), new SecretResult.Failed(kind,
				kind.name().toLowerCase(Locale.ROOT).replace('_', ' ') + " in the in-memory store"));
		return this;
	}

	@Override
	public String scheme() {
		return this.scheme;
	}

	@Override
	public Map<SecretName, SecretResult> fetch(List<SecretName> names, LoadContext context) {
		return names.stream()
			.collect(Collectors.toMap((name) -> name,
					(name) -> this.secrets.getOrDefault(name, new SecretResult.Failed(Problem.Kind.NOT_FOUND,
							"not found in the in-memory store; put it there"))));
	}

	@Override
	public @Nullable List<Member> list(Location location, LoadContext context) {
		String target = location.target();
		if (!target.endsWith("/") && !target.endsWith("*")) {
			return null;
		}
		String start = StringUtils.trimTrailingCharacter(target, '*');
		List<Member> members = new ArrayList<>();
		for (SecretName name : this.secrets.keySet()) {
			String rest = name.name().startsWith(start) ? name.name().substring(start.length()) : "";
			boolean inSubfolder = this.scheme.equals("vault") && rest.contains("/");
			if (!rest.isEmpty() && !inSubfolder && Objects.equals(name.version(), location.options().get("version"))) {
				members.add(new Member(key(rest, target.endsWith("*")), name, null));
			}
		}
		members.sort(Comparator.comparing((member) -> member.name().name()));
		return members;
	}

	/** Follows the real stores, so that a test can use the names that production has. */
	private String key(String rest, boolean pattern) {
		if (this.scheme.equals("vault")) {
			return "";
		}
		if (pattern) {
			return Character.isLetter(rest.charAt(0)) ? rest.toUpperCase(Locale.ROOT).replace('-', '_') : rest;
		}
		return rest.matches("[A-Z]\\w*_\\d+(_\\w*)?") ? rest.toLowerCase(Locale.ROOT).replace('_', '-')
				: rest.replaceAll("/(0|[1-9]\\d*)(?=/|$)", "[$1]").replace('/', '.');
	}

	/** Accepts the real stores' options, so that a layer can stay as it is written. */
	@Override
	public Set<String> options() {
		return Set.of("filter", "secrets");
	}

	@Override
	public void initialize(BootstrapRegistry registry) {
		BootstrapRegistry.InstanceSupplier<SecretStore[]> earlier = registry
			.getRegisteredInstanceSupplier(SecretStore[].class);
		registry.register(SecretStore[].class, (context) -> {
			SecretStore[] others = (earlier != null) ? earlier.get(context) : null;
			return Stream.concat(Stream.of(this), Stream.ofNullable(others).flatMap(Arrays::stream))
				.toArray(SecretStore[]::new);
		});
	}

}
