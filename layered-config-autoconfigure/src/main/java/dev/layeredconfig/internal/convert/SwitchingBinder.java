package dev.layeredconfig.internal.convert;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;

import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.bind.BindHandler;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.PlaceholdersResolver;
import org.springframework.boot.context.properties.bind.handler.IgnoreErrorsBindHandler;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.MapConfigurationPropertySource;
import org.springframework.core.ResolvableType;
import org.springframework.util.function.SingletonSupplier;

/**
 * Boot's binder, with sources and placeholders that can differ from one call to the next,
 * and in nested calls. Safe for several threads.
 */
public final class SwitchingBinder {

	private final ThreadLocal<@Nullable Call> current = new ThreadLocal<>();

	private final Iterable<ConfigurationPropertySource> currentSources = () -> call().sources().iterator();

	private final BinderCustomizations customizations;

	private final Supplier<Binder> binder;

	private SwitchingBinder(BinderCustomizations customizations, boolean remembers) {
		this.customizations = customizations;
		Supplier<Binder> fresh = () -> new Binder(this.currentSources,
				(raw) -> call().placeholders().resolvePlaceholders(raw), customizations.conversions(),
				customizations.editors(), null, null);
		this.binder = remembers ? SingletonSupplier.of(fresh) : fresh;
	}

	/** Returns one that starts afresh with each call. */
	public static SwitchingBinder forAnyType(BinderCustomizations customizations) {
		return new SwitchingBinder(customizations, false);
	}

	/**
	 * Returns one that remembers what it has learnt about types and conversions. It must
	 * not bind a JavaBean, since Boot would also remember whether that had keys.
	 */
	public static SwitchingBinder forRecords(BinderCustomizations customizations) {
		return new SwitchingBinder(customizations, true);
	}

	public BinderCustomizations customizations() {
		return this.customizations;
	}

	private Call call() {
		return Objects.requireNonNullElse(this.current.get(), Call.NONE);
	}

	public @Nullable Object bind(ConfigurationPropertyName name, Bindable<?> target, Call call, BindHandler handler,
			boolean create) {
		Binder boots = this.binder.get();
		Call outer = this.current.get();
		this.current.set(call);
		try {
			return create ? boots.bindOrCreate(name, target, handler) : boots.bind(name, target, handler).orElse(null);
		}
		finally {
			this.current.set(outer);
		}
	}

	/** Converts a text as the binder would, or returns null if it cannot. */
	public @Nullable Object convert(String text, ResolvableType type) {
		return bind(ConfigurationPropertyName.of("text"), Bindable.of(type),
				new Call(List.of(new MapConfigurationPropertySource(Map.of("text", text))), PlaceholdersResolver.NONE),
				new IgnoreErrorsBindHandler(), false);
	}

	/**
	 * Returns a list of the sources that a handler was given, which stays as it is when
	 * they are switched.
	 */
	public List<ConfigurationPropertySource> copyOf(Iterable<ConfigurationPropertySource> given) {
		if (given == this.currentSources) {
			return call().sources();
		}
		List<ConfigurationPropertySource> copy = new ArrayList<>(1);
		given.forEach(copy::add);
		return copy;
	}

	/** What one call binds from. */
	public record Call(List<ConfigurationPropertySource> sources, PlaceholdersResolver placeholders) {

		private static final Call NONE = new Call(List.of(), PlaceholdersResolver.NONE);

	}

}
