package dev.layeredconfig.internal.beans;

import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.application.ApplicationConfig;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.pipeline.Configuration;
import dev.layeredconfig.internal.stack.Redaction;
import dev.layeredconfig.internal.stack.Value;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.ConfigurationPropertiesBindHandlerAdvisor;
import org.springframework.boot.context.properties.bind.AbstractBindHandler;
import org.springframework.boot.context.properties.bind.BindContext;
import org.springframework.boot.context.properties.bind.BindHandler;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.DataObjectPropertyName;
import org.springframework.boot.context.properties.bind.UnboundConfigurationPropertiesException;
import org.springframework.boot.context.properties.bind.validation.BindValidationException;
import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.validation.FieldError;
import org.springframework.validation.ObjectError;

/**
 * Replaces the failures of Boot's own binds, such as a JavaBean's: by the one report
 * during the start, and otherwise where they would quote a secret.
 */
record MaskingBindHandlerAdvisor(ApplicationConfig config,
		StartCheck start) implements ConfigurationPropertiesBindHandlerAdvisor {

	@Override
	public BindHandler apply(BindHandler parent) {
		return new AbstractBindHandler(parent) {
			@Override
			public @Nullable Object onFailure(ConfigurationPropertyName name, Bindable<?> target, BindContext context,
					Exception error) throws Exception {
				try {
					return super.onFailure(name, target, context, error);
				}
				catch (Exception ex) {
					Throwable cause = NestedExceptionUtils.getMostSpecificCause(ex);
					// The pipeline words its own failures.
					boolean ours = cause instanceof InvalidConfigException || config().scopes().isChecking();
					if (!ours) {
						Key key = Key.of(name);
						start().explain((problem) -> Key.of(problem.key()).isAtOrBelow(key));
					}
					List<Problem> problems = ours ? List.of() : new Masking(config().startup().wake().inEffect())
						.problems(Key.of(name), target, context, cause);
					throw problems.isEmpty() ? ex : new InvalidConfigException(problems);
				}
			}
		};
	}
	private record Masking(Configuration configuration) {
		/** Returns nothing if the failure involves no secret. */
		List<Problem> problems(Key key, Bindable<?> target, BindContext context, Throwable cause) {
			Redaction redaction = this.configuration.redaction();
			if (cause instanceof BindValidationException invalid) {
				List<String> secrets = keysOf(invalid.getValidationErrors().getBoundProperties())
					.filter(redaction::isSecret)
					.map(this.configuration.stack()::effective)
					.map((resolved) -> (resolved != null) ? String.valueOf(resolved.text()) : "")
					.toList();
				return invalid.getValidationErrors()
					.getAllErrors()
					.stream()
					.filter((error) -> !secrets.isEmpty())
					.map((error) -> problem(Key.of(invalid.getValidationErrors().getName()), error, secrets))
					.toList();
			}
			if (cause instanceof UnboundConfigurationPropertiesException unbound) {
				boolean secret = keysOf(unbound.getUnboundProperties()).anyMatch(redaction::isSecret);
				return keysOf(unbound.getUnboundProperties()).filter((each) -> secret)
					.map((each) -> problem(Problem.Kind.UNKNOWN_KEY, each,
							"is not bound to anything; correct or remove it"))
					.toList();
			}
			ConfigurationProperty property = context.getConfigurationProperty();
			boolean secret = (property != null && redaction.isSecret(Key.of(property.getName())))
					|| redaction.texts().occurIn(String.valueOf(cause.getMessage()));
			return secret
					? List.of(problem(Problem.Kind.INVALID, key,
							"is not a valid " + target.getType().toClass().getSimpleName() + " ("
									+ cause.getClass().getSimpleName() + "); its value is secret, so it is not shown"))
					: List.of();
		}

		private static Stream<Key> keysOf(Set<ConfigurationProperty> properties) {
			return properties.stream().map((property) -> Key.of(property.getName()));
		}

		private Problem problem(Key bean, ObjectError error, List<String> secrets) {
			Key key = bean.append(
					(error instanceof FieldError field) ? DataObjectPropertyName.toDashedForm(field.getField()) : "");
			String message = this.configuration.redaction()
				.texts()
				.scrub(String.valueOf(error.getDefaultMessage()), secrets, List.of(key.toString().split("\\.")));
			return problem(Problem.Kind.INVALID, key,
					Objects.requireNonNullElse(message, "breaks the constraint " + error.getCode()));
		}

		private Problem problem(Problem.Kind kind, Key key, String message) {
			Value value = this.configuration.stack().find(key);
			return new Problem(kind, key.toString(), (value != null) ? value.origin() : null, message);
		}
	}
}
