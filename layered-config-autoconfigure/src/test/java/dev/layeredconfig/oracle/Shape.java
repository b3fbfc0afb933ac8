package dev.layeredconfig.oracle;

import java.util.List;

/** A generated Java type. */
interface Shape {

	/** The type as it is written in a declaration. */
	String java();

	/** The type as it is written in a type argument. */
	default String boxed() {
		return java();
	}

	/** The number of segments that the longest key below this type adds. */
	int depth();

	/**
	 * A list, set or array.
	 *
	 * @param pattern the Java type, with {@code %s} for the element's
	 */
	record Sequence(String pattern, Shape element) implements Shape {

		@Override
		public String java() {
			return this.pattern.formatted(this.pattern.endsWith("[]") ? this.element.java() : this.element.boxed());
		}

		@Override
		public int depth() {
			return 1 + this.element.depth();
		}

	}

	record MapOf(Scalar key, Shape value) implements Shape {

		@Override
		public String java() {
			return "Map<" + this.key.boxed() + ", " + this.value.boxed() + ">";
		}

		@Override
		public int depth() {
			return 1 + this.value.depth();
		}

	}

	record OptionalOf(Shape content) implements Shape {

		@Override
		public String java() {
			return "Optional<" + this.content.boxed() + ">";
		}

		@Override
		public int depth() {
			return this.content.depth();
		}

	}

	/** The type variable of the enclosing class, and the type that it stands for. */
	record TypeVariable(Shape argument) implements Shape {

		@Override
		public String java() {
			return "T";
		}

		@Override
		public int depth() {
			return this.argument.depth();
		}

	}

	/** A record, constructor-bound class or JavaBean. */
	record Data(Kind kind, String name, List<Member> members) implements Shape {

		@Override
		public String java() {
			return this.name + typeArguments().stream().map((type) -> "<" + type.boxed() + ">").findAny().orElse("");
		}

		@Override
		public int depth() {
			return 1 + this.members.stream().mapToInt((member) -> member.shape().depth()).max().orElseThrow();
		}

		List<Shape> typeArguments() {
			return this.members.stream()
				.map(Member::shape)
				.filter(TypeVariable.class::isInstance)
				.map((variable) -> ((TypeVariable) variable).argument())
				.toList();
		}

	}

	enum Kind {

		RECORD, CONSTRUCTOR_BOUND, JAVA_BEAN

	}

	/**
	 * A component, constructor parameter or JavaBean property.
	 *
	 * @param key the dashed name in a key
	 * @param renamed whether the key comes from {@code @Name}
	 * @param defaulted whether it has a {@code @DefaultValue}, or an initializer in a
	 * JavaBean
	 */
	record Member(String key, Shape shape, boolean renamed, boolean defaulted) {
	}

	/** A {@code @ConfigurationProperties} type. */
	record Root(String prefix, Data type) {
	}

}
