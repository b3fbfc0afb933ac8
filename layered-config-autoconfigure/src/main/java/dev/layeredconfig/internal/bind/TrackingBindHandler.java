package dev.layeredconfig.internal.bind;

import java.net.InetAddress;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;

import dev.layeredconfig.internal.convert.Parsers;
import dev.layeredconfig.internal.convert.SwitchingBinder;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.schema.Shape;
import dev.layeredconfig.internal.schema.Shape.Field;
import dev.layeredconfig.internal.stack.Resolved;
import dev.layeredconfig.internal.stack.Source;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.bind.AbstractBindHandler;
import org.springframework.boot.context.properties.bind.BindContext;
import org.springframework.boot.context.properties.bind.BindHandler;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertyState;

/**
 * Follows Boot's binder through one properties type. Boot does the binding, so values are
 * as they would be without us. This handler records where each value came from, turns
 * failures into problems so that the binder goes on, and steps in where our annotations
 * ask for it.
 */
final class TrackingBindHandler extends AbstractBindHandler implements NodeBinder {

	private final BindTask task;

	private final ValueRules rules;

	private final StrictValues strict;

	private final UnsetFields unset;

	private final BindFailures failures;

	private final Deque<BindNode> open = new ArrayDeque<>();

	/** The node that the next {@link #onStart} is for, if it exists already. */
	private @Nullable BindNode resumed;

	/**
	 * A failure of our own bookkeeping. It ends the bind, and is no problem of the
	 * configuration.
	 */
	private @Nullable RuntimeException defect;

	TrackingBindHandler(BindHandler parent, BindTask task) {
		super(parent);
		this.task = task;
		this.rules = new ValueRules(task);
		this.strict = new StrictValues(task);
		this.unset = new UnsetFields(task, this);
		this.failures = new BindFailures(task, this);
	}

	@Override
	public @Nullable Object bind(BindNode node, Key key, Bindable<?> target, List<ConfigurationPropertySource> sources,
			boolean create) {
		this.resumed = node;
		node.reading = key;
		node.children.clear();
		return this.task.binder()
			.bind(key.name(), target, new SwitchingBinder.Call(sources, this::resolvePlaceholders), this, create);
	}

	private @Nullable Object resolvePlaceholders(@Nullable Object raw) {
		BindNode node = this.open.getFirst();
		if (node.resolved != null && node.resolved.value().served().equals(raw)) {
			return node.resolved.content();
		}
		if (!(raw instanceof String text) || !text.contains("${")) {
			return raw;
		}
		// The key keeps the random values of two such texts apart.
		List<Resolved> reads = this.task.sources().otherReads();
		reads.add(node.stack.resolve(this.task.schema().prefix() + "[" + reads.size() + "]", text));
		return reads.get(reads.size() - 1).content();
	}

	@Override
	public <T> @Nullable Bindable<T> onStart(ConfigurationPropertyName name, Bindable<T> given, BindContext context) {
		BindNode node = enter(name, context);
		BindInputs inputs = this.task.inputs();
		if (node.isFixedRoot() && inputs.heldKeys().contains(node.key) && node.steps.add(BindNode.Step.HOLD)) {
			node.stack = this.task.sources().add(inputs.heldValues());
			boolean existing = node.parent == null && given.getValue() != null;
			throw new SuppliedValue(existing ? fill(node, given, node.stack.adapters())
					: bind(node, node.key, given, node.stack.adapters(), node.parent == null));
		}
		Bindable<T> target = super.onStart(name, given, context);
		if (target != null) {
			beforeReading(node, target);
			read(node, target);
			afterReading(node, target);
		}
		return target;
	}

	private BindNode enter(ConfigurationPropertyName name, BindContext context) {
		try {
			BindNode node = (this.resumed != null) ? this.resumed
					: new BindNode(this.open.getFirst(), this.open.getFirst().reading.extendedTo(name));
			this.resumed = null;
			node.sources = this.task.binder().copyOf(context.getSources());
			this.open.push(node);
			return node;
		}
		catch (RuntimeException ex) {
			this.defect = ex;
			throw ex;
		}
	}

	private void beforeReading(BindNode node, Bindable<?> target) {
		Field field = node.field;
		boolean annotated = this.task.schema().annotated();
		if (node.tentative || node.parent == null || !this.task.extendsBoot()) {
			return;
		}
		if (this.strict.isPhantomEntry(node)) {
			node.parent.children.remove(node);
			throw new SuppliedValue(null);
		}
		if (field != null && field.isOptionalType() && (annotated || node.hasKeysBelow())
				&& node.steps.add(BindNode.Step.OPTIONAL)) {
			throw new SuppliedValue(Optional.ofNullable(bind(node, node.reading,
					Bindable.of(node.shape.type()).withAnnotations(target.getAnnotations()), node.sources, false)));
		}
		if (field != null && annotated && node.steps.add(BindNode.Step.ALIAS)) {
			new AlternativeKeys(this.task, this).bindFromAlias(node, field, target);
		}
		if (this.strict.isRecursive(node) && node.steps.add(BindNode.Step.RECURSION)) {
			throw this.strict.refusesAsTooDeep(node) ? new SuppliedValue(null)
					: bindFrom(node, node.reading, target, node.sources);
		}
		if (node.shape instanceof Shape.Variants variants && node.hasKeysBelow()
				&& node.steps.add(BindNode.Step.VARIANT)) {
			throw new SealedVariants(this.task, this).bind(node, variants);
		}
		node.tentative = annotated && node.shape instanceof Shape.Fields && !node.steps.contains(BindNode.Step.CREATE)
				&& node.sources.stream().noneMatch((source) -> Source.holds(source, node.reading));
	}

	/** Finds the one value that Boot is about to convert for a node, if there is one. */
	private void read(BindNode node, Bindable<?> target) {
		node.resolved = null;
		if (node.reading.isEmpty() || target.hasBindRestriction(Bindable.BindRestriction.NO_DIRECT_PROPERTY)) {
			return;
		}
		for (ConfigurationPropertySource source : node.sources) {
			node.property = source.getConfigurationProperty(node.reading.name());
			if (node.property != null) {
				node.resolved = node.stack.resolve(this.task.sources().valueOf(source, node.property));
				return;
			}
			if (node.shape.isAggregate()
					&& source.containsDescendantOf(node.reading.name()) == ConfigurationPropertyState.PRESENT) {
				return;
			}
		}
	}

	private void afterReading(BindNode node, Bindable<?> target) {
		Resolved resolved = node.resolved;
		if (resolved == null || node.tentative) {
			return;
		}
		if (!this.rules.admits(node, resolved)) {
			node.failed = true;
			throw new SuppliedValue(null);
		}
		if (this.task.inputs().offline() && target.getType().toClass() == InetAddress.class
				&& String.valueOf(resolved.text()).matches("[\\w.-]*[a-zA-Z][\\w.-]*")) {
			// Converting a host's name would look it up.
			throw new SuppliedValue(InetAddress.getLoopbackAddress());
		}
		if (!this.task.schema().hasOurConversions()
				|| (resolved.content() != null && !(resolved.content() instanceof CharSequence))) {
			return;
		}
		if (this.task.schema().annotated() && node.isSetTo("")) {
			this.unset.bindIfEmptySection(node, target);
		}
		Parsers.Parser parser = Parsers.find(node.shape, node.holder(), resolved, this.task.customizations());
		if (parser != null) {
			throw new SuppliedValue(parser.parse());
		}
		if (node.shape instanceof Shape.Fields) {
			this.unset.noteInitial(node, target);
		}
		new CompositeValues(this.task, this).bindIfComposite(node, target, resolved, String.valueOf(resolved.text()));
	}

	@Override
	public @Nullable Object onSuccess(ConfigurationPropertyName name, Bindable<?> target, BindContext context,
			Object result) {
		return this.open.getFirst().failed ? result : super.onSuccess(name, target, context, result);
	}

	@Override
	public void onFinish(ConfigurationPropertyName name, Bindable<?> target, BindContext context,
			@Nullable Object result) throws Exception {
		BindNode node = this.open.getFirst();
		if (!node.failed) {
			super.onFinish(name, target, context, result);
		}
		this.unset.afterBinding(node, target, result);
		finish(node, result);
	}

	@Override
	public @Nullable Object onFailure(ConfigurationPropertyName name, Bindable<?> target, BindContext context,
			Exception error) {
		if (this.defect != null) {
			throw this.defect;
		}
		BindNode node = this.open.getFirst();
		if (error instanceof SuppliedValue supplied) {
			return finish(node, supplied.value());
		}
		try {
			if (node.tentative) {
				this.unset.afterBinding(node, target, null);
				return finish(node, null);
			}
			// The type's own handlers may forgive the error, as ignoreInvalidFields does.
			return finish(node, node.failed ? this.failures.report(node, target, error)
					: super.onFailure(name, target, context, error));
		}
		catch (SuppliedValue supplied) {
			return finish(node, supplied.value());
		}
		catch (Exception ex) {
			return finish(node, this.failures.report(node, target, ex));
		}
	}

	private @Nullable Object finish(BindNode node, @Nullable Object result) {
		this.open.pop();
		if (!node.finished && !node.tentative) {
			this.unset.noteInitialsIn(node, (result != null) ? result : node.initial);
			this.rules.checkConditions(node);
			if (result != null && !node.failed) {
				this.rules.checkResult(node, result);
			}
			this.strict.check(node, result);
		}
		node.finished = true;
		node.result = node.failed ? null : result;
		if (node.failed && node.parent != null) {
			node.parent.failed = true;
		}
		return node.result;
	}

}
