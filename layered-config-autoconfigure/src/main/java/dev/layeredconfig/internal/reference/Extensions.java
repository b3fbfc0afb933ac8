package dev.layeredconfig.internal.reference;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

import dev.layeredconfig.Problem;
import dev.layeredconfig.spi.LayerProvider;
import dev.layeredconfig.spi.SecretStore;
import dev.layeredconfig.spi.SopsKeyUnwrapper;
import dev.layeredconfig.spi.SourceException;
import dev.layeredconfig.spi.Transformer;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.core.io.support.SpringFactoriesLoader;

/**
 * One application's providers, stores and steps.
 */
public final class Extensions implements AutoCloseable {

	private static final Map<String, String> MODULES = Map.of("aws-sm", "aws", "aws-ssm", "aws", "gcp-sm", "gcp",
			"azure-kv", "azure", "vault", "vault");

	private final Map<String, LayerProvider> providers = new HashMap<>();

	private final Map<String, SecretStore> stores = new HashMap<>();

	private final Map<String, Transformer> steps = new HashMap<>();

	private final Map<Class<?>, Object> owned = new LinkedHashMap<>();

	/**
	 * Creates everything that {@code spring.factories} lists.
	 * @param preferred stores that take the place of listed ones
	 */
	public Extensions(ClassLoader classLoader, List<SecretStore> preferred) {
		SpringFactoriesLoader factories = SpringFactoriesLoader.forDefaultResourceLocation(classLoader);
		SopsKeyUnwrapper[] unwrappers = own(factories.load(SopsKeyUnwrapper.class)).toArray(SopsKeyUnwrapper[]::new);
		own(factories.load(LayerProvider.class,
				SpringFactoriesLoader.ArgumentResolver.of(SopsKeyUnwrapper[].class, unwrappers)))
			.forEach((provider) -> this.providers.putIfAbsent(provider.scheme(), provider));
		preferred.forEach((store) -> this.stores.putIfAbsent(store.scheme(), store));
		own(factories.load(SecretStore.class)).forEach((store) -> this.stores.putIfAbsent(store.scheme(), store));
		own(factories.load(Transformer.class)).forEach((step) -> this.steps.putIfAbsent(step.name(), step));
	}

	/** A class that serves several interfaces gets one instance, and so one login. */
	@SuppressWarnings("unchecked")
	private <T> List<T> own(List<T> extensions) {
		return extensions.stream()
			.map((made) -> (T) this.owned.computeIfAbsent(made.getClass(), (type) -> made))
			.toList();
	}

	public @Nullable LayerProvider provider(String scheme) {
		return this.providers.get(scheme);
	}

	@Nullable SecretStore store(String scheme) {
		return this.stores.get(scheme);
	}

	Map<String, Transformer> steps() {
		return this.steps;
	}

	/**
	 * Tells whether {@code scheme@} can only be meant for us. {@code sm@} may be meant
	 * for Spring Cloud GCP, unless our module is there.
	 */
	public boolean claims(String scheme) {
		return MODULES.containsKey(scheme) || serves(scheme.equals("sm") ? "gcp-sm" : scheme);
	}

	/** Tells whether references of a scheme can be fetched. */
	public boolean serves(String scheme) {
		return Reference.LOCAL_SCHEMES.contains(scheme) || this.stores.containsKey(scheme);
	}

	SourceException unknown(String scheme, Set<String> others) {
		String module = MODULES.get(scheme);
		if (module != null) {
			return new SourceException(Problem.Kind.UNSUPPORTED,
					"needs a module; add the dependency dev.layeredconfig:layered-config-" + module);
		}
		Set<String> known = new TreeSet<>(others);
		known.addAll(this.stores.keySet());
		return new SourceException(Problem.Kind.UNSUPPORTED, "unknown scheme '" + scheme + "'; use one of " + known
				+ ", or add the dependency that serves it (dev.layeredconfig:layered-config-aws, -gcp, -azure or -vault)");
	}

	Set<String> providerSchemes() {
		return this.providers.keySet();
	}

	@Override
	public void close() {
		for (Object extension : this.owned.values()) {
			try {
				if (extension instanceof AutoCloseable closeable) {
					closeable.close();
				}
			}
			catch (Exception ex) {
				LogFactory.getLog(Extensions.class)
					.warn("Closing " + extension.getClass().getName() + " " + Failures.of(ex).getMessage());
			}
		}
	}

}
