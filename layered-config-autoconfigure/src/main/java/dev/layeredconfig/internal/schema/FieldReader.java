package dev.layeredconfig.internal.schema;

import java.lang.reflect.Constructor;
import java.lang.reflect.Parameter;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.schema.Shape.Field;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.bind.DataObjectPropertyName;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.context.properties.bind.Name;
import org.springframework.core.KotlinDetector;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;

/**
 * Reads the properties of one class as Boot binds them: the parameters of its
 * constructor, or else its setters and its nested objects.
 *
 * @param shapes returns the shape of a property's type
 */
record FieldReader(ResolvableType owner, Function<ResolvableType, Shape> shapes) {

	List<Field> ofConstructor(Constructor<?> constructor) {
		Class<?> type = this.owner.toClass();
		RecordComponent[] components = isCanonical(constructor) ? type.getRecordComponents() : null;
		List<Field> fields = new ArrayList<>();
		for (int i = 0; i < constructor.getParameterCount(); i++) {
			Parameter parameter = constructor.getParameters()[i];
			Declaration declaration = Declaration.of(type, parameter, (components != null) ? components[i] : null);
			Name renamed = parameter.getAnnotation(Name.class);
			DefaultValue defaults = parameter.getAnnotation(DefaultValue.class);
			boolean defaultArgument = defaults == null && KotlinDetector.isKotlinType(type)
					&& parameter.getType() != Optional.class && new MethodParameter(constructor, i).isOptional();
			fields
				.add(field((renamed != null) ? renamed.value() : declaration.name(), declaration,
						ResolvableType.forType((components != null) ? components[i].getGenericType()
								: parameter.getParameterizedType(), this.owner),
						(defaults != null) ? List.of(defaults.value()) : null, defaultArgument));
		}
		return fields;
	}

	static boolean isCanonical(Constructor<?> constructor) {
		Class<?> type = constructor.getDeclaringClass();
		return type.isRecord() && Arrays.equals(constructor.getParameterTypes(),
				Arrays.stream(type.getRecordComponents()).map(RecordComponent::getType).toArray());
	}

	/** Reads the properties that are not parameters, in the order of their fields. */
	List<Field> ofAccessors(boolean besideConstructor) {
		List<ClassProperty> all = ClassProperty.allOf(this.owner);
		List<Field> fields = new ArrayList<>();
		for (ClassProperty property : all) {
			if (property.parameter() || (besideConstructor
					&& all.stream().anyMatch((other) -> other.parameter() && other.name().equals(property.name())))) {
				continue;
			}
			Declaration declaration = Declaration.of(this.owner.toClass(), property.name());
			java.lang.reflect.Field backing = declaration.field();
			if (property.settable() || (!besideConstructor && backing != null && canBeFilled(property.type()))) {
				// Without a field there is no telling, and what Spring injects is no key.
				fields.add(field(property.key().toString(), declaration, property.type(), null,
						besideConstructor || backing == null || ClassFile.isInitialized(backing)
								|| declaration.elements().stream().anyMatch(ClassProperty::isInjected)));
			}
		}
		fields.sort(Comparator.comparingInt(FieldReader::position));
		return fields;
	}

	private static boolean canBeFilled(ResolvableType type) {
		Class<?> raw = type.toClass();
		return Collection.class.isAssignableFrom(raw) || Map.class.isAssignableFrom(raw)
				|| (!raw.isRecord() && !ClassProperty.allOf(type).isEmpty());
	}

	private static int position(Field field) {
		int index = Arrays.asList(field.declaration().owner().getDeclaredFields()).indexOf(field.declaration().field());
		return (index >= 0) ? index : Integer.MAX_VALUE;
	}

	private Field field(String spelling, Declaration declaration, ResolvableType type, @Nullable List<String> defaults,
			boolean initialized) {
		String name = DataObjectPropertyName.toDashedForm(spelling);
		return new Field(name, Key.of(name), declaration, type.toClass(),
				this.shapes.apply((type.toClass() == Optional.class) ? type.getGeneric() : type), defaults, initialized,
				declaration.isNullable(), declaration.cascades());
	}

}
