package dev.layeredconfig.internal.boot;

import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.StreamSupport;

import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.key.KeySet;
import dev.layeredconfig.internal.load.LibraryDefaults;
import dev.layeredconfig.internal.load.LoadServices;
import dev.layeredconfig.internal.reference.ReferenceScanner;
import dev.layeredconfig.internal.settings.Settings;
import dev.layeredconfig.internal.stack.EntriesPropertySource;
import dev.layeredconfig.internal.stack.StandInSource;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.ConfigurationPropertyState;
import org.springframework.boot.origin.OriginTrackedValue;
import org.springframework.core.env.CommandLinePropertySource;
import org.springframework.core.env.CompositePropertySource;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.PropertySource;

/**
 * Tells whether an environment asks for the library: by a setting, a reference or an
 * imported layer, or by a jar's defaults.
 */
public final class OptIn {

	private static final ConfigurationPropertyName SETTINGS = ConfigurationPropertyName.of(Settings.PREFIX);

	private final ConfigurableEnvironment environment;

	private final LoadServices services;

	private volatile boolean found;

	private final Set<String> templates = ConcurrentHashMap.newKeySet();

	private volatile boolean random;

	public OptIn(ConfigurableEnvironment environment, LoadServices services) {
		this.environment = environment;
		this.services = services;
		this.found = services.classLoader().getResource(LibraryDefaults.RESOURCE) != null;
	}

	/** Looks at the sources as they are now. Once the answer is yes, it stays so. */
	public boolean isPresent() {
		if (!this.found) {
			this.found = hasSettings();
			this.environment.getPropertySources().forEach(this::scan);
		}
		return this.found;
	}

	public boolean hasSettings() {
		return StreamSupport.stream(ConfigurationPropertySources.get(this.environment).spliterator(), false)
			.anyMatch((source) -> source.containsDescendantOf(SETTINGS) == ConfigurationPropertyState.PRESENT);
	}

	/**
	 * Tells whether {@link #isPresent} came across a placeholder below a prefix, and a
	 * {@code ${random.*}} that it may lead to.
	 */
	public boolean mayBeRandom(Key prefix) {
		return this.random && new KeySet(this.templates.stream().map(Key::of).toList()).hasKeyAtOrBelow(prefix);
	}

	/** Reads only the kinds of source that run no code of their own. */
	private void scan(PropertySource<?> source) {
		if (source instanceof EntriesPropertySource) {
			this.found = true;
		}
		else if (source instanceof StandInSource standIn) {
			scan(standIn.original());
		}
		else if (source instanceof MapPropertySource map) {
			((Map<?, ?>) map.getSource()).forEach(this::scanValue);
		}
		else if (source instanceof CommandLinePropertySource<?> arguments) {
			Arrays.stream(arguments.getPropertyNames()).forEach((name) -> scanValue(name, arguments.getProperty(name)));
		}
		else if (source instanceof CompositePropertySource composite) {
			composite.getPropertySources().forEach(this::scan);
		}
	}

	private void scanValue(Object name, @Nullable Object value) {
		if (((value instanceof OriginTrackedValue tracked) ? tracked.getValue() : value) instanceof String text
				&& text.contains("${")) {
			this.templates.add(name.toString());
			this.random |= text.contains("${random.");
			ReferenceScanner.replace(text.replace("${sm://", "${sm@"), (inner) -> {
				this.found |= this.services.isReference(inner);
				return null;
			});
		}
	}

}
