package dev.layeredconfig.internal.schema;

import java.lang.annotation.Annotation;
import java.lang.reflect.Parameter;
import java.lang.reflect.RecordComponent;
import java.security.PrivateKey;
import java.util.List;
import java.util.Optional;

import dev.layeredconfig.Secret;
import dev.layeredconfig.annotation.DefaultFrom;
import dev.layeredconfig.annotation.RenamedFrom;
import dev.layeredconfig.annotation.RequiredIf;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.source.ConfigurationPropertyName;

/**
 * One component of a record.
 *
 * @param name its key within the record, dashed
 * @param shape the shape of its type, or of what its {@code Optional} holds
 * @param defaults the values of {@code @DefaultValue}; null without one
 * @param nullable whether it is {@code @Nullable}
 * @param cascades whether it, or its elements, are {@code @Valid}
 */
public record Field(String name, ConfigurationPropertyName path, RecordComponent component, Parameter parameter,
		Shape shape, @Nullable List<String> defaults, boolean nullable, boolean cascades) {

	public <A extends Annotation> @Nullable A annotation(Class<A> annotation) {
		return this.component.getAnnotation(annotation);
	}

	public boolean isOptionalType() {
		return this.component.getType() == Optional.class;
	}

	/** Tells whether leaving it unset is part of its meaning. */
	public boolean mayBeAbsent() {
		return this.nullable || isOptionalType() || annotation(RequiredIf.class) != null;
	}

	/** Tells whether a strict record needs a value for it. */
	public boolean required() {
		return !mayBeAbsent() && this.defaults == null && annotation(DefaultFrom.class) == null
				&& !(this.shape instanceof Shape.ListOf || this.shape instanceof Shape.MapOf);
	}

	/** Tells whether its values, or its elements, are of a secret type. */
	public boolean secret() {
		Shape inner = this.shape;
		while (inner instanceof Shape.ListOf || inner instanceof Shape.MapOf) {
			inner = (inner instanceof Shape.ListOf list) ? list.element() : ((Shape.MapOf) inner).value();
		}
		return inner.type().toClass() == Secret.class || PrivateKey.class.isAssignableFrom(inner.type().toClass());
	}

	/** Gives the full old key, for this field at a given place. */
	public @Nullable ConfigurationPropertyName oldName(ConfigurationPropertyName record) {
		RenamedFrom renamed = annotation(RenamedFrom.class);
		if (renamed == null) {
			return null;
		}
		ConfigurationPropertyName old = ConfigurationPropertyName.adapt(renamed.value(), '.');
		return renamed.value().contains(".") ? old : record.append(old);
	}

}
