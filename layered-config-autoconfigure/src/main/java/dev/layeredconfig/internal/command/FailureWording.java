package dev.layeredconfig.internal.command;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.boot.FailedEnvironment;
import dev.layeredconfig.internal.convert.ConversionMessages;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.report.ExplanationText;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.config.ConfigDataLocation;
import org.springframework.boot.context.config.ConfigDataLocationNotFoundException;
import org.springframework.boot.context.config.ConfigDataResourceNotFoundException;
import org.springframework.boot.context.config.InactiveConfigDataAccessException;
import org.springframework.boot.context.config.InvalidConfigDataPropertyException;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.context.properties.bind.DataObjectPropertyName;
import org.springframework.boot.context.properties.bind.validation.BindValidationException;
import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.InvalidConfigurationPropertyValueException;
import org.springframework.boot.json.JsonParseException;
import org.springframework.boot.origin.Origin;
import org.springframework.core.ResolvableType;
import org.springframework.core.convert.ConversionException;
import org.springframework.core.convert.ConversionFailedException;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.util.PlaceholderResolutionException;
import org.springframework.validation.FieldError;

/**
 * Words the exception that ended a start as problems, with a key and an origin where it
 * allows that. It shows no value, since the types that tell which ones are secret may not
 * be known yet.
 */
public final class FailureWording {

	/** Stands for the key of a problem that has none. */
	static final String NO_KEY = "start-up";

	private static final Pattern QUOTED_KEY = Pattern.compile("'([a-z][\\w-]*(?:\\.[\\w-]+)+)'");

	/**
	 * How Boot and Spring quote an invalid profile, which a placeholder may have taken
	 * from a secret.
	 */
	private static final Pattern QUOTED_PROFILE = Pattern.compile("(?is)(invalid )?profile ['\\[].*['\\]]:? must");

	private final List<Throwable> causes = new ArrayList<>();

	private final FailedEnvironment environment;

	public FailureWording(Throwable failure, ConfigurableEnvironment environment) {
		for (Throwable cause = failure; cause != null && !this.causes.contains(cause); cause = cause.getCause()) {
			this.causes.add(cause);
		}
		this.environment = new FailedEnvironment(environment);
	}

	/** Returns at least one problem. */
	List<Problem> problems() {
		return Stream
			.<Supplier<List<Problem>>>of(() -> when(InvalidConfigException.class, InvalidConfigException::problems),
					() -> when(ConfigDataLocationNotFoundException.class, (ex) -> notFound(ex.getLocation())),
					() -> when(ConfigDataResourceNotFoundException.class, (ex) -> notFound(ex.getLocation())),
					() -> when(InvalidConfigDataPropertyException.class, this::misplaced),
					() -> when(InactiveConfigDataAccessException.class, this::inactive),
					() -> when(BindValidationException.class, this::violations),
					() -> when(BindException.class, this::notBound), this::notConverted,
					() -> when(PlaceholderResolutionException.class, this::unresolved),
					() -> when(JsonParseException.class, (ex) -> malformedJson()))
			.map(Supplier::get)
			.filter((problems) -> !problems.isEmpty())
			.findFirst()
			.orElseGet(this::anyOther);
	}

	private <T extends Throwable> List<Problem> when(Class<T> type, Function<T, List<Problem>> wording) {
		T cause = find(type);
		return (cause != null) ? wording.apply(cause) : List.of();
	}

	/** Returns the innermost cause of a type, which is the most specific. */
	private <T extends Throwable> @Nullable T find(Class<T> type) {
		return this.causes.stream()
			.filter(type::isInstance)
			.map(type::cast)
			.reduce((outer, inner) -> inner)
			.orElse(null);
	}

	private Throwable rootCause() {
		return this.causes.get(this.causes.size() - 1);
	}

	private List<Problem> notFound(@Nullable ConfigDataLocation location) {
		return (location == null) ? List.of()
				: List.of(new Problem(Problem.Kind.NOT_FOUND, this.environment.mask(location.toString()),
						this.environment.originOf("spring.config.import", location.getOrigin()),
						"does not exist; correct the location, or write optional: before it"));
	}

	private List<Problem> misplaced(InvalidConfigDataPropertyException failure) {
		String key = failure.getProperty().getName().toString();
		return List.of(new Problem(Problem.Kind.INVALID, key,
				this.environment.originOf(key, Origin.from(failure.getProperty())),
				(failure.getReplacement() != null) ? "is no longer allowed; use " + failure.getReplacement()
						: "cannot be set in a profile's own file or document; move it to one that always applies"));
	}

	private List<Problem> inactive(InactiveConfigDataAccessException failure) {
		String key = failure.getPropertyName();
		return List.of(new Problem(Problem.Kind.INVALID, key, this.environment.originOf(key, failure.getOrigin()),
				"is needed before the profiles are known; move it to a document that always applies"));
	}

	private List<Problem> violations(BindValidationException failure) {
		Key prefix = Key.of(failure.getValidationErrors().getName());
		return failure.getValidationErrors().getAllErrors().stream().map((error) -> {
			String key = prefix
				.append((error instanceof FieldError field) ? DataObjectPropertyName.toDashedForm(field.getField())
						: "")
				.toString();
			return new Problem(Problem.Kind.INVALID, key, this.environment.originOf(key),
					Objects.requireNonNullElse(this.environment.scrub(String.valueOf(error.getDefaultMessage())),
							"breaks the constraint " + error.getCode()));
		}).toList();
	}

	private List<Problem> notBound(BindException failure) {
		String key = failure.getName().toString();
		String origin = this.environment.originOf(key, failure.getOrigin());
		ConfigurationProperty property = failure.getProperty();
		return List.of((property != null && find(ConversionException.class) != null)
				? notConverted(key, origin, failure.getTarget().getType(), property.getValue().toString())
				: new Problem(Problem.Kind.INVALID, key, origin, reason()));
	}

	/**
	 * Words a value that the {@code Environment} could not convert, as happens in a
	 * condition.
	 * @return nothing for any other failure, or if the key cannot be found
	 */
	public List<Problem> notConverted() {
		ConversionFailedException failure = find(ConversionFailedException.class);
		if (failure == null || find(BindException.class) != null) {
			return List.of();
		}
		String text = String.valueOf(failure.getValue());
		InvalidConfigurationPropertyValueException named = find(InvalidConfigurationPropertyValueException.class);
		List<String> keys = (named != null) ? List.of(named.getName()) : this.environment.keysWithValue(text);
		ResolvableType type = failure.getTargetType().getResolvableType();
		if (keys.size() > 1) {
			return List.of(new Problem(Problem.Kind.INVALID, String.join(" or ", keys), null,
					ConversionMessages.notConvertible(type, text, null, rootCause())));
		}
		return keys.stream().map((key) -> notConverted(key, this.environment.originOf(key), type, text)).toList();
	}

	private Problem notConverted(String key, @Nullable String origin, ResolvableType type, String text) {
		if (text.contains("${")) {
			return new Problem(Problem.Kind.UNRESOLVED, key, origin,
					ConversionMessages.notConvertible(type, text, null, rootCause())
							+ "; check what its placeholder stands for, and that something sets it");
		}
		return new Problem(Problem.Kind.INVALID, key, origin,
				ConversionMessages.notConvertible(type, text, this.environment.isSecret(key) ? null : "", rootCause()));
	}

	private List<Problem> unresolved(PlaceholderResolutionException failure) {
		String placeholder = failure.getPlaceholder();
		boolean cycle = String.valueOf(failure.getMessage()).startsWith("Circular");
		Problem.Kind kind = cycle ? Problem.Kind.CYCLE : Problem.Kind.UNRESOLVED;
		String fault = cycle ? "which leads back to itself; break the circle"
				: "which nothing sets; set it, or give it a default";
		List<Problem> holders = failure.getValues()
			.stream()
			.limit(1)
			.flatMap((text) -> this.environment.keysWithValue(text).stream())
			.map((key) -> new Problem(kind, key, this.environment.originOf(key),
					"needs " + (this.environment.isSecret(key) ? "a placeholder" : "${" + placeholder + "}") + ", "
							+ fault))
			.toList();
		return !holders.isEmpty() ? holders : List
			.of(new Problem(kind, this.environment.mask(placeholder), null, "is named by a placeholder, " + fault));
	}

	private List<Problem> malformedJson() {
		String key = "spring.application.json";
		String origin = this.environment.originOf(key);
		return List.of(new Problem(Problem.Kind.MALFORMED, (origin != null) ? key : NO_KEY, origin,
				"is not a valid JSON object; check its quotes, commas and braces"));
	}

	/** Takes a key that the messages quote, as Boot's do for an invalid profile. */
	private List<Problem> anyOther() {
		String key = this.causes.stream()
			.flatMap((cause) -> QUOTED_KEY.matcher(String.valueOf(cause.getMessage())).results())
			.map((match) -> match.group(1))
			.filter((name) -> this.environment.originOf(name) != null)
			.findFirst()
			.orElse(null);
		return List.of((key != null) ? new Problem(Problem.Kind.INVALID, key, this.environment.originOf(key), reason())
				: new Problem(Problem.Kind.INVALID, NO_KEY, null, reason()));
	}

	/** Returns the outermost message and the innermost, which say what failed and why. */
	private String reason() {
		Throwable outermost = this.causes.get(0);
		return (outermost == rootCause() || outermost instanceof BindException) ? describe(rootCause())
				: describe(outermost) + "\ncaused by " + describe(rootCause());
	}

	private String describe(Throwable cause) {
		String name = cause.getClass().getSimpleName();
		if (cause.getMessage() == null) {
			return name;
		}
		// A parser quotes its input on the lines after the first.
		String message = this.environment
			.scrub(QUOTED_PROFILE.matcher(cause.getMessage()).replaceFirst("a profile's name must"));
		return name + ((message != null) ? ": " + ExplanationText.oneLine(message.lines().findFirst().orElse(""))
				: ", whose message is not shown because it quotes a secret");
	}

}
