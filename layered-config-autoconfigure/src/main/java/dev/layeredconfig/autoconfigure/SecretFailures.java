package dev.layeredconfig.autoconfigure;

import java.util.List;
import java.util.Objects;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.live.LiveConfig;
import dev.layeredconfig.internal.stack.Names;
import dev.layeredconfig.internal.stack.Resolved;
import dev.layeredconfig.internal.stack.Secrecy;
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
 * Replaces the failures of Boot's own binds, such as a JavaBean's, where they would quote
 * a secret.
 */
record SecretFailures(LiveConfig config) implements ConfigurationPropertiesBindHandlerAdvisor {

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
					List<Problem> problems = (ReportAnalyzer.find(ex) == null) ? masked(name, target, context, ex)
							: List.of();
					throw problems.isEmpty() ? ex : new InvalidConfigException(problems);
				}
			}

		};
	}

	/** Gives nothing if the failure involves no secret. */
	private List<Problem> masked(ConfigurationPropertyName name, Bindable<?> target, BindContext context,
			Exception failure) {
		Secrecy secrecy = this.config.stack().secrecy();
		Throwable cause = NestedExceptionUtils.getMostSpecificCause(failure);
		if (cause instanceof BindValidationException invalid) {
			List<String> secrets = invalid.getValidationErrors()
				.getBoundProperties()
				.stream()
				.map((property) -> Names.key(property.getName()))
				.filter(secrecy::covers)
				.map((key) -> this.config.stack().effective(key))
				.map((resolved) -> (resolved != null) ? String.valueOf(resolved.text()) : "")
				.toList();
			return secrets.isEmpty() ? List.of()
					: invalid.getValidationErrors()
						.getAllErrors()
						.stream()
						.map((error) -> problem(invalid.getValidationErrors().getName(), error, secrets))
						.toList();
		}
		if (cause instanceof UnboundConfigurationPropertiesException unbound) {
			List<String> keys = unbound.getUnboundProperties()
				.stream()
				.map((property) -> Names.key(property.getName()))
				.toList();
			return keys.stream().noneMatch(secrecy::covers) ? List.of() : keys.stream()
				.map((key) -> problem(Problem.Kind.UNKNOWN_KEY, key, "is not bound to anything; correct or remove it"))
				.toList();
		}
		ConfigurationProperty property = context.getConfigurationProperty();
		boolean secret = (property != null && secrecy.covers(Names.key(property.getName())))
				|| secrecy.isIn(String.valueOf(cause.getMessage()));
		return secret
				? List.of(problem(Problem.Kind.INVALID, Names.key(name),
						"is not a valid " + target.getType().toClass().getSimpleName() + " ("
								+ cause.getClass().getSimpleName() + "); its value is secret, so it is not shown"))
				: List.of();
	}

	private Problem problem(ConfigurationPropertyName bean, ObjectError error, List<String> secrets) {
		String key = Names.join(bean.toString(),
				(error instanceof FieldError field) ? DataObjectPropertyName.toDashedForm(field.getField()) : "");
		String message = this.config.stack()
			.secrecy()
			.scrub(String.valueOf(error.getDefaultMessage()), secrets, Names.segments(key));
		return problem(Problem.Kind.INVALID, key,
				Objects.requireNonNullElse(message, "breaks the constraint " + error.getCode()));
	}

	private Problem problem(Problem.Kind kind, String key, String message) {
		Resolved resolved = this.config.stack().effective(key);
		return new Problem(kind, key, (resolved != null) ? resolved.value().origin() : null, message);
	}

}
