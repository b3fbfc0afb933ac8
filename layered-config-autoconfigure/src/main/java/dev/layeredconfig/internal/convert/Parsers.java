package dev.layeredconfig.internal.convert;

import java.security.PrivateKey;
import java.security.cert.Certificate;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

import dev.layeredconfig.Secret;
import dev.layeredconfig.annotation.MethodReference;
import dev.layeredconfig.annotation.ParseWith;
import dev.layeredconfig.internal.schema.Shape;
import dev.layeredconfig.internal.schema.Shape.Field;
import dev.layeredconfig.internal.stack.Resolved;
import dev.layeredconfig.spi.Entry;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.BeanUtils;
import org.springframework.boot.ssl.pem.PemContent;
import org.springframework.core.ResolvableType;
import org.springframework.core.convert.converter.Converter;
import org.springframework.util.ClassUtils;

/**
 * Turns text into the types that Boot's conversion does not know, or would alter.
 */
public final class Parsers {

	private Parsers() {
	}

	/**
	 * Returns the parser for a value, or null to leave it to Boot.
	 * @param field the field that the value is, or is an element of
	 */
	public static @Nullable Parser find(Shape shape, @Nullable Field field, Resolved resolved,
			BinderCustomizations customizations) {
		Class<?> type = shape.type().toClass();
		Entry exact = resolved.exact();
		String text = resolved.text();
		if (type == byte[].class && exact != null && exact.isLiteral()) {
			return exact::bytes;
		}
		if (text == null) {
			return (type == Secret.class && exact != null) ? () -> Secret.of(exact.bytes()) : () -> {
				throw new RefusedValueException(
						"is binary, not UTF-8 text; bind it to byte[] or Secret, or save it as UTF-8");
			};
		}
		ParseWith custom = (field != null) ? field.annotation(ParseWith.class) : null;
		boolean aggregate = shape.isAggregate();
		if (custom != null && (!aggregate || yields(custom, type))) {
			return () -> custom(custom, text, type);
		}
		if (type == Secret.class) {
			return () -> Secret.of(text);
		}
		if (text.isEmpty()) {
			return null;
		}
		if (field != null && field.annotation(MethodReference.class) != null && !aggregate) {
			return () -> MethodReferences.resolve(text.strip(), shape.type());
		}
		return pem(shape, text, customizations);
	}

	private static boolean yields(ParseWith parsers, Class<?> type) {
		return Arrays.stream(parsers.value())
			.allMatch((parser) -> type
				.isAssignableFrom(ResolvableType.forClass(Converter.class, parser).getGeneric(1).toClass()));
	}

	private static Object custom(ParseWith parsers, String text, Class<?> type) {
		for (Class<? extends Converter<String, ?>> parser : parsers.value()) {
			Object result = attempt(BeanUtils.instantiateClass(parser), text);
			if (result != null && !ClassUtils.isAssignableValue(type, result)) {
				throw new RefusedValueException(parser.getSimpleName() + " gives a " + result.getClass().getSimpleName()
						+ ", not a " + type.getSimpleName() + "; correct @ParseWith");
			}
			if (result != null) {
				return result;
			}
		}
		throw new RefusedValueException("is accepted by none of its parsers: "
				+ Arrays.stream(parsers.value()).map(Class::getSimpleName).collect(Collectors.joining(", ")));
	}

	private static @Nullable Object attempt(Converter<String, ?> parser, String text) {
		try {
			return parser.convert(text);
		}
		catch (RuntimeException ex) {
			return null;
		}
	}

	private static @Nullable Parser pem(Shape shape, String text, BinderCustomizations customizations) {
		Class<?> type = ((shape instanceof Shape.ListOf list) ? list.element() : shape).type().toClass();
		boolean key = PrivateKey.class.isAssignableFrom(type) && shape instanceof Shape.Scalar;
		if ((!key && type != X509Certificate.class && type != Certificate.class) || customizations.canConvert(type)) {
			return null;
		}
		return () -> {
			try {
				PemContent content = Objects.requireNonNull(PemContent.of(text));
				return key ? Objects.requireNonNull(content.getPrivateKey())
						: certificates(shape, content.getCertificates());
			}
			catch (IllegalStateException | IllegalArgumentException ex) {
				throw new RefusedValueException("is not " + (key ? "an unencrypted private key" : "a certificate")
						+ " in PEM; give the text from -----BEGIN to -----END, or ${file@path} for a file");
			}
		};
	}

	private static Object certificates(Shape shape, List<X509Certificate> chain) {
		if (shape instanceof Shape.Scalar && chain.size() > 1) {
			throw new RefusedValueException(
					"holds " + chain.size() + " certificates; bind a chain to List<X509Certificate>");
		}
		return (shape instanceof Shape.Scalar) ? chain.get(0) : chain;
	}

	/**
	 * Parses one value.
	 */
	public interface Parser {

		Object parse();

	}

}
