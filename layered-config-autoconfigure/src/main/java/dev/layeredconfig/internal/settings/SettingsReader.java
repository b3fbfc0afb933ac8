package dev.layeredconfig.internal.settings;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;

import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.convert.BinderCustomizations;
import dev.layeredconfig.internal.convert.ConversionMessages;
import dev.layeredconfig.internal.convert.SwitchingBinder;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.key.MalformedKey;
import dev.layeredconfig.internal.schema.SecretKeys;
import dev.layeredconfig.internal.stack.Resolved;
import dev.layeredconfig.internal.stack.Source;
import dev.layeredconfig.internal.stack.Stack;
import dev.layeredconfig.internal.stack.Value;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.bind.AbstractBindHandler;
import org.springframework.boot.context.properties.bind.BindContext;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.context.properties.bind.BindHandler;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.PlaceholdersResolver;
import org.springframework.boot.context.properties.bind.UnboundConfigurationPropertiesException;
import org.springframework.boot.context.properties.bind.handler.NoUnboundElementsBindHandler;
import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.UnboundElementsSourceFilter;
import org.springframework.boot.origin.PropertySourceOrigin;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.core.convert.ConverterNotFoundException;
import org.springframework.util.ClassUtils;

/** Reads {@code layered-config.*} from the sources that are trusted to set it. */
public final class SettingsReader {

	private static final Key ROOT = Key.of(Settings.PREFIX);

	/** These two may hold references, so they are read when those can be fetched. */
	private static final List<ConfigurationPropertyName> READ_LATER = List.of(ROOT.name().append("layers"),
			ROOT.name().append("fingerprint"));

	private static final SwitchingBinder BINDER = SwitchingBinder.forRecords(BinderCustomizations.NONE);

	private final Stack trusted;

	public SettingsReader(List<Source> sources) {
		this.trusted = new Stack(sources.stream().filter((source) -> source.role().isTrusted()).toList(),
				SecretKeys.NONE, Settings.DEFAULTS.limits().forReading(), new ConcurrentHashMap<>());
	}

	public DeclaredSettings read() {
		if (!this.trusted.holds(ROOT)) {
			return new DeclaredSettings(false, Settings.DEFAULTS, List.of(), List.of());
		}
		List<Problem> problems = new ArrayList<>(MisspeltSettings.in(this.trusted));
		Settings settings = bindSettings(problems);
		List<LayerSpec> layers = new LayerListReader(this.trusted, problems).read(settings.envPrefix());
		return new DeclaredSettings(true, settings, layers, problems);
	}

	/** Returns every setting as it is written, highest first. */
	public List<String> written() {
		return this.trusted.sources()
			.stream()
			.flatMap((source) -> source.contents()
				.entrySet()
				.stream()
				.filter((each) -> source.keyOf(each.getKey()).isSetting()))
			.map(Object::toString)
			.toList();
	}

	public boolean enabled() {
		Resolved enabled = this.trusted.effective(ROOT.append("enabled"));
		return enabled == null || Settings.isOn(String.valueOf(enabled.text()));
	}

	private Settings bindSettings(List<Problem> problems) {
		BindHandler collecting = new AbstractBindHandler() {
			@Override
			public <T> @Nullable Bindable<T> onStart(ConfigurationPropertyName name, Bindable<T> target,
					BindContext context) {
				return READ_LATER.contains(name) ? null : target;
			}

			@Override
			public @Nullable Object onFailure(ConfigurationPropertyName name, Bindable<?> target, BindContext context,
					Exception error) {
				Value value = SettingsReader.this.trusted.find(Key.of(name));
				if (problems.stream().noneMatch((known) -> known.key().equals(name.toString()))) {
					problems.add(new Problem(Problem.Kind.INVALID, name.toString(),
							(value != null) ? value.origin() : null,
							Objects.requireNonNullElse(expectation(name, target, error),
									String.valueOf(NestedExceptionUtils.getMostSpecificCause(error).getMessage()))));
				}
				return name.equals(ROOT.name()) ? Settings.DEFAULTS : null;
			}
		};
		return (Settings) Objects.requireNonNull(BINDER.bind(ROOT.name(), Bindable.of(Settings.class),
				new SwitchingBinder.Call(this.trusted.adapters(), this.trusted::resolvePlaceholders), collecting,
				true));
	}

	/** Binds an extension's settings. A misspelt one is a failure. */
	public <T> T bind(String name, Class<T> type, UnaryOperator<String> placeholders) {
		PlaceholdersResolver resolver = (raw) -> (raw instanceof String text && text.contains("${"))
				? placeholders.apply(text) : raw;
		try {
			return new Binder(this.trusted.adapters(), resolver).bindOrCreate(ROOT.append(name).name(),
					Bindable.of(type),
					new NoUnboundElementsBindHandler(BindHandler.DEFAULT, new UnboundElementsSourceFilter()));
		}
		catch (BindException ex) {
			Throwable cause = NestedExceptionUtils.getMostSpecificCause(ex);
			if (cause instanceof SourceException failure) {
				throw new SourceException(failure.kind(), ex.getName() + ": " + failure.getMessage());
			}
			if (cause instanceof UnboundConfigurationPropertiesException unbound) {
				throw new SourceException(Problem.Kind.INVALID, "unknown setting "
						+ describe(unbound.getUnboundProperties().iterator().next(), ROOT.append(name), type));
			}
			throw new SourceException(Problem.Kind.INVALID,
					"the setting " + ex.getName() + " "
							+ Objects.requireNonNullElse(expectation(ex.getName(), ex.getTarget(), ex),
									"is not a valid " + ex.getTarget().getType().toClass().getSimpleName()));
		}
	}

	private static String describe(ConfigurationProperty property, Key section, Class<?> type) {
		MalformedKey malformed = (property.getOrigin() instanceof PropertySourceOrigin origin)
				? MalformedKey.of(origin.getPropertyName(), Set.of()) : null;
		return (malformed != null) ? malformed.shown() + "; " + malformed.advice()
				: property.getName() + MisspeltSettings.suggestion(Key.of(property.getName()), section.size(), type);
	}

	/** Says what a setting takes, or returns null if its type does not tell. */
	private static @Nullable String expectation(ConfigurationPropertyName name, Bindable<?> target, Exception error) {
		Class<?> type = target.getType().toClass();
		if (type.isRecord() && NestedExceptionUtils.getMostSpecificCause(error) instanceof ConverterNotFoundException) {
			return MisspeltSettings.notASetting(Key.of(name), type);
		}
		String expected = ConversionMessages.expected(ClassUtils.resolvePrimitiveIfNecessary(type));
		return (expected != null) ? "must be " + expected : null;
	}

}
