package dev.layeredconfig.internal.bind;

import java.lang.annotation.Annotation;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.schema.Schema;
import dev.layeredconfig.internal.stack.Level;
import dev.layeredconfig.internal.stack.Names;
import dev.layeredconfig.internal.stack.Resolved;
import dev.layeredconfig.internal.stack.Stack;
import dev.layeredconfig.internal.stack.Value;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.BeanInstantiationException;
import org.springframework.beans.BeanUtils;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.ConfigurationPropertiesBindHandlerAdvisor;
import org.springframework.boot.context.properties.bind.AbstractBindHandler;
import org.springframework.boot.context.properties.bind.BindConstructorProvider;
import org.springframework.boot.context.properties.bind.BindContext;
import org.springframework.boot.context.properties.bind.BindHandler;
import org.springframework.boot.context.properties.bind.BindMethod;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.handler.IgnoreErrorsBindHandler;
import org.springframework.boot.context.properties.bind.handler.IgnoreTopLevelConverterNotFoundBindHandler;
import org.springframework.boot.context.properties.bind.handler.NoUnboundElementsBindHandler;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.UnboundElementsSourceFilter;

/**
 * Binds and validates properties types. Safe for several threads.
 */
public final class Binding {

	/** The label of the key that a default was taken from. */
	static final String TAKEN_FROM = "follows";

	private final Tools tools;

	private final Validation validation;

	private final AtomicReference<@Nullable Bench> spare = new AtomicReference<>();

	public Binding(Tools tools) {
		this.tools = tools;
		this.validation = new Validation(tools);
	}

	/**
	 * Binds a record.
	 * @param held an earlier bind whose {@code @Fixed} values stand, or null
	 */
	public Bound bind(Schema schema, Stack stack, Catalog catalog, @Nullable Bound held) {
		return bind(new Task(schema, stack, catalog, this.tools, new Findings(stack, catalog)),
				Bindable.of(schema.type()).withBindMethod(BindMethod.VALUE_OBJECT),
				(held != null) ? held.fixedFrames() : Map.of());
	}

	/** Gives the problems that binding a fresh instance of a JavaBean has. */
	public List<Problem> trial(Schema bean, Stack stack, Catalog catalog) {
		boolean constructed = BindConstructorProvider.DEFAULT.getBindConstructor(bean.type(), false) != null;
		Object fresh = constructed ? null : freshInstance(bean.type());
		if (!constructed && fresh == null) {
			return List.of();
		}
		return bind(new Task(bean, stack, catalog, this.tools, new Findings(stack, catalog)),
				(fresh != null) ? Bindable.ofInstance(fresh) : Bindable.of(bean.type()), Map.of())
			.problems();
	}

	private static @Nullable Object freshInstance(Class<?> type) {
		try {
			return BeanUtils.instantiateClass(type.getDeclaredConstructor());
		}
		catch (NoSuchMethodException | BeanInstantiationException ex) {
			return null;
		}
	}

	private Bound bind(Task task, Bindable<?> target, Map<ConfigurationPropertyName, Frame> held) {
		Schema schema = task.schema();
		Bench bench = Objects.requireNonNullElseGet(this.spare.getAndSet(null), () -> new Bench(this.tools));
		Walk walk = new Walk(handlers(schema), task, bench, held);
		Frame root = walk.run(target.withAnnotations(Stream.of(schema.properties(), schema.validated())
			.filter(Objects::nonNull)
			.toArray(Annotation[]::new)));
		this.spare.set(bench);
		this.validation.check(root, task.findings());
		if (schema.annotated()) {
			new UnknownKeys(task.catalog()).check(schema,
					Stream.concat(task.stack().levels().stream(), walk.detours().spread().stream()).toList(),
					task.stack().settings().unknownKeys(), task.findings());
		}
		return new Bound(schema, root, task.findings().problems(), task.findings().warnings(), walk.detours().asked());
	}

	/** Builds the chain that Boot's own binder has, but for validation. */
	private BindHandler handlers(Schema schema) {
		BindHandler handler = new AbstractBindHandler(new IgnoreTopLevelConverterNotFoundBindHandler()) {

			@Override
			public <T> Bindable<T> onStart(ConfigurationPropertyName name, Bindable<T> target, BindContext context) {
				return target.getType().toClass().isAnnotationPresent(ConfigurationProperties.class)
						? target.withBindRestrictions(Bindable.BindRestriction.NO_DIRECT_PROPERTY) : target;
			}

		};
		if (schema.properties().ignoreInvalidFields()) {
			handler = new IgnoreErrorsBindHandler(handler);
		}
		if (!schema.properties().ignoreUnknownFields() && !schema.annotated()) {
			handler = new NoUnboundElementsBindHandler(handler, new UnboundElementsSourceFilter());
		}
		for (ConfigurationPropertiesBindHandlerAdvisor advisor : this.tools.advisors()) {
			handler = advisor.apply(handler);
		}
		return handler;
	}

	/**
	 * Gives a quick way to change one key of a record, or null if only a bind is safe.
	 */
	public @Nullable Shortcut shortcut(Bound bound, ConfigurationPropertyName key) {
		boolean plain = !this.tools.customized() && this.tools.advisors().isEmpty() && this.tools.validator() == null;
		return plain ? Shortcut.find(bound, key, this.validation) : null;
	}

	/**
	 * Gives the placeholders that lead nowhere in any effective key.
	 * @param reported the keys that have a problem already
	 */
	public static List<Problem> unresolved(Stack stack, Set<ConfigurationPropertyName> reported) {
		Map<ConfigurationPropertyName, Problem> problems = new LinkedHashMap<>();
		for (Value value : stack.effectiveTemplates()) {
			Resolved resolved = stack.resolve(value);
			Resolved.Fault fault = resolved.fault();
			ConfigurationPropertyName name = value.level().nameOf(value.key());
			// Plain variables belong to the shell, and log patterns to the logging
			// system.
			boolean foreign = value.level().role() == Level.Role.VARIABLES
					|| value.key().startsWith("logging.pattern.");
			if (fault != null && !foreign && !reported.contains(name)
					&& resolved.asked().stream().map(Names::of).noneMatch(stack::mayHide)) {
				problems.putIfAbsent(name, new Problem(fault.kind(), value.key(), value.origin(),
						Findings.wording(fault, resolved, stack.secrecy().masks(value.key(), resolved))));
			}
		}
		return List.copyOf(problems.values());
	}

	/** Drops the problems of keys that only follow a key which has one. */
	public static List<Problem> withoutEchoes(Collection<Problem> problems) {
		if (problems.isEmpty()) {
			return List.of();
		}
		Set<ConfigurationPropertyName> faulty = problems.stream()
			.filter((problem) -> !problem.details().containsKey(TAKEN_FROM))
			.map((problem) -> Names.of(problem.key()))
			.collect(Collectors.toSet());
		return problems.stream().filter((problem) -> {
			String followed = problem.details().get(TAKEN_FROM);
			return followed == null || !faulty.contains(Names.of(followed));
		}).toList();
	}

	/**
	 * One bind's inputs, and where its findings go.
	 */
	record Task(Schema schema, Stack stack, Catalog catalog, Tools tools, Findings findings) {
	}

}
