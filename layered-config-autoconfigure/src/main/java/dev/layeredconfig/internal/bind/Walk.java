package dev.layeredconfig.internal.bind;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

import dev.layeredconfig.internal.schema.Schema;
import dev.layeredconfig.internal.schema.Shape;
import dev.layeredconfig.internal.stack.Resolved;
import dev.layeredconfig.internal.stack.Stack;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.bind.AbstractBindHandler;
import org.springframework.boot.context.properties.bind.BindContext;
import org.springframework.boot.context.properties.bind.BindHandler;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.UnboundConfigurationPropertiesException;
import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertyState;

/**
 * Follows Boot's binder through one properties type. Boot does the binding, so values are
 * as they would be without us; this notes where each came from, turns failures into
 * findings so that the binder goes on, and steps in where our annotations ask for it.
 */
final class Walk extends AbstractBindHandler {

	private final Schema schema;

	private final Stack stack;

	private final Bench bench;

	private final Findings findings;

	private final Detours detours;

	private final Rules rules;

	private final Map<ConfigurationPropertyName, Frame> held;

	private final Deque<Frame> open = new ArrayDeque<>();

	private final Frame root;

	private @Nullable Frame resuming;

	/**
	 * Prepares a bind.
	 * @param held the {@code @Fixed} frames whose results stand, by name
	 */
	Walk(BindHandler parent, Binding.Task task, Bench bench, Map<ConfigurationPropertyName, Frame> held) {
		super(parent);
		this.schema = task.schema();
		this.stack = task.stack();
		this.bench = bench;
		this.findings = task.findings();
		this.detours = new Detours(this, task);
		this.rules = new Rules(task.stack(), task.findings());
		this.held = held;
		this.root = new Frame(this.schema.prefix(), this.schema);
	}

	Frame run(Bindable<?> target) {
		bindAs(this.root, this.schema.prefix(), target, this.stack.sources(), true);
		return this.root;
	}

	Detours detours() {
		return this.detours;
	}

	/** Has Boot bind a frame, for the first time or once more in another way. */
	@Nullable Object bindAs(Frame frame, ConfigurationPropertyName name, Bindable<?> target,
			Iterable<ConfigurationPropertySource> sources, boolean create) {
		this.resuming = frame;
		frame.reading = name.equals(frame.name) ? frame.name : name;
		frame.children.clear();
		return this.bench.<Optional<?>>use(sources, this::resolvePlaceholders,
				(binder) -> Optional.ofNullable(create ? binder.bindOrCreate(frame.reading, target, this)
						: binder.bind(frame.reading, target, this).orElse(null)))
			.orElse(null);
	}

	private @Nullable Object resolvePlaceholders(@Nullable Object raw) {
		Resolved resolved = this.open.isEmpty() ? null : this.open.getFirst().resolved;
		return (resolved != null && resolved.value().raw().equals(raw)) ? resolved.content()
				: this.stack.resolvePlaceholders(raw);
	}

	@Override
	public <T> @Nullable Bindable<T> onStart(ConfigurationPropertyName name, Bindable<T> given, BindContext context) {
		Frame frame = (this.resuming != null) ? this.resuming : new Frame(this.open.getFirst(), name);
		this.resuming = null;
		this.open.push(frame);
		frame.sources = this.bench.copy(context.getSources());
		Frame earlier = frame.isFixedRoot() ? this.held.get(frame.name) : null;
		if (earlier != null) {
			frame.resolved = earlier.resolved;
			frame.property = earlier.property;
			frame.children.addAll(earlier.children);
			frame.result = earlier.result;
			frame.finished = true;
			throw new Supplied(earlier.result);
		}
		Bindable<T> target = super.onStart(name, given, context);
		if (target != null) {
			this.detours.beforeReading(frame, target);
			read(frame, target);
			this.detours.afterReading(frame, target);
		}
		return target;
	}

	/** Finds the one value that Boot is about to convert for a frame, if there is one. */
	private void read(Frame frame, Bindable<?> target) {
		frame.resolved = null;
		boolean aggregate = frame.shape instanceof Shape.ListOf || frame.shape instanceof Shape.MapOf;
		if (frame.reading.isEmpty() || target.hasBindRestriction(Bindable.BindRestriction.NO_DIRECT_PROPERTY)) {
			return;
		}
		for (ConfigurationPropertySource source : frame.sources) {
			frame.property = source.getConfigurationProperty(frame.reading);
			if (frame.property != null) {
				frame.resolved = this.stack.resolve(this.detours.valueOf(source, frame.property));
				break;
			}
			if (aggregate && source.containsDescendantOf(frame.reading) == ConfigurationPropertyState.PRESENT) {
				return;
			}
		}
		Resolved resolved = frame.resolved;
		if (resolved != null && !frame.probing && !this.rules.admits(frame, resolved)) {
			frame.failed = true;
			throw new Supplied(null);
		}
	}

	@Override
	public @Nullable Object onSuccess(ConfigurationPropertyName name, Bindable<?> target, BindContext context,
			Object result) {
		return this.open.getFirst().failed ? result : super.onSuccess(name, target, context, result);
	}

	@Override
	public void onFinish(ConfigurationPropertyName name, Bindable<?> target, BindContext context,
			@Nullable Object result) throws Exception {
		Frame frame = this.open.getFirst();
		if (!frame.failed) {
			super.onFinish(name, target, context, result);
		}
		this.detours.afterBinding(frame, target, result);
		finish(frame, result);
	}

	@Override
	public @Nullable Object onFailure(ConfigurationPropertyName name, Bindable<?> target, BindContext context,
			Exception error) {
		Frame frame = this.open.getFirst();
		if (error instanceof Supplied supplied) {
			return finish(frame, supplied.value());
		}
		try {
			if (frame.probing) {
				this.detours.afterBinding(frame, target, null);
				return finish(frame, null);
			}
			// The record's own handlers may forgive it, as ignoreInvalidFields does.
			return finish(frame,
					frame.failed ? fail(frame, target, error) : super.onFailure(name, target, context, error));
		}
		catch (Supplied supplied) {
			return finish(frame, supplied.value());
		}
		catch (Exception ex) {
			return finish(frame, fail(frame, target, ex));
		}
	}

	private @Nullable Object fail(Frame frame, Bindable<?> target, Exception error) {
		this.rules.checkConditions(frame);
		if (error instanceof UnboundConfigurationPropertiesException unbound) {
			if (frame.shape instanceof Shape.ListOf list) {
				continueList(frame, list, unbound);
			}
			else {
				unbound.getUnboundProperties().forEach(this.findings::unbound);
			}
		}
		else if (!frame.failed) {
			this.findings.rejected(frame, target.getType(), error);
		}
		frame.failed = true;
		return null;
	}

	/** Boot stops at the first element that gives nothing; the rest have problems too. */
	private void continueList(Frame frame, Shape.ListOf list, UnboundConfigurationPropertiesException unbound) {
		ConfigurationProperty first = unbound.getUnboundProperties().iterator().next();
		ConfigurationPropertySource source = first.getSource();
		if (!frame.failed || source == null) {
			this.findings.gap(frame, first);
			return;
		}
		Set<ConfigurationPropertyName> seen = frame.children.stream()
			.map((child) -> child.reading)
			.collect(Collectors.toSet());
		for (ConfigurationProperty property : unbound.getUnboundProperties()) {
			ConfigurationPropertyName element = property.getName().chop(frame.reading.getNumberOfElements() + 1);
			if (seen.add(element)) {
				bindAs(new Frame(frame, element), element, Bindable.of(list.element().type()), List.of(source), false);
			}
		}
	}

	private @Nullable Object finish(Frame frame, @Nullable Object result) {
		this.open.pop();
		if (!frame.finished && !frame.probing) {
			this.rules.checkConditions(frame);
			if (result != null && !frame.failed) {
				this.rules.checkResult(frame, result, this.detours.extended());
			}
		}
		frame.finished = true;
		frame.result = frame.failed ? null : result;
		if (frame.failed && frame.parent != null) {
			frame.parent.failed = true;
		}
		return frame.result;
	}

}
