package dev.layeredconfig.autoconfigure;

import java.util.ArrayList;
import java.util.List;

import dev.layeredconfig.internal.boot.EnvironmentSources;
import dev.layeredconfig.internal.settings.Settings;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.config.ConfigData;
import org.springframework.boot.context.config.ConfigDataLoader;
import org.springframework.boot.context.config.ConfigDataLoaderContext;
import org.springframework.boot.context.config.ConfigDataLocation;
import org.springframework.boot.context.config.ConfigDataLocationResolver;
import org.springframework.boot.context.config.ConfigDataLocationResolverContext;
import org.springframework.boot.context.config.ConfigDataResource;
import org.springframework.boot.context.properties.bind.BindContext;
import org.springframework.boot.context.properties.bind.BindHandler;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.core.env.PropertySource;

/** Serves {@code sops:} and {@code dotenv:} in {@code spring.config.import}. */
final class LayerConfigDataLocationResolver
		implements ConfigDataLocationResolver<LayerConfigDataLocationResolver.LayerConfigDataResource>,
		ConfigDataLoader<LayerConfigDataLocationResolver.LayerConfigDataResource> {

	@Override
	public boolean isResolvable(ConfigDataLocationResolverContext context, ConfigDataLocation location) {
		return location.hasPrefix("sops:") || location.hasPrefix("dotenv:");
	}

	@Override
	public List<LayerConfigDataResource> resolve(ConfigDataLocationResolverContext context,
			ConfigDataLocation location) {
		return List.of(new LayerConfigDataResource((location.isOptional() ? "optional:" : "") + location.getValue(),
				sources(context.getBinder())));
	}

	/**
	 * Returns the files that Boot has read so far, which hold our settings. Only its
	 * binder knows them.
	 */
	private static List<PropertySource<?>> sources(Binder binder) {
		List<PropertySource<?>> sources = new ArrayList<>();
		binder.bind(Settings.PREFIX, Bindable.of(String.class), new BindHandler() {
			@Override
			public <T> @Nullable Bindable<T> onStart(ConfigurationPropertyName name, Bindable<T> target,
					BindContext context) {
				for (ConfigurationPropertySource source : context.getSources()) {
					if (source.getUnderlyingSource() instanceof PropertySource<?> underlying) {
						sources.add(underlying);
					}
				}
				return null;
			}
		});
		return sources;
	}

	@Override
	public ConfigData load(ConfigDataLoaderContext context, LayerConfigDataResource resource) {
		EnvironmentSources sources = context.getBootstrapContext().getOrElse(EnvironmentSources.class, null);
		return (sources != null) ? new ConfigData(sources.loadImport(resource.soFar, resource.location))
				: ConfigData.EMPTY;
	}

	/** One import. */
	static final class LayerConfigDataResource extends ConfigDataResource {

		private final String location;

		private final List<PropertySource<?>> soFar;

		LayerConfigDataResource(String location, List<PropertySource<?>> soFar) {
			this.location = location;
			this.soFar = soFar;
		}

		@Override
		public boolean equals(@Nullable Object other) {
			return other instanceof LayerConfigDataResource imported && this.location.equals(imported.location);
		}

		@Override
		public int hashCode() {
			return this.location.hashCode();
		}

		@Override
		public String toString() {
			return this.location;
		}

	}

}
