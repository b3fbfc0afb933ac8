package dev.layeredconfig.oracle;

import java.util.ArrayList;
import java.util.List;

import dev.layeredconfig.oracle.Shape.Data;
import dev.layeredconfig.oracle.Shape.Kind;
import dev.layeredconfig.oracle.Shape.MapOf;
import dev.layeredconfig.oracle.Shape.Member;
import dev.layeredconfig.oracle.Shape.OptionalOf;
import dev.layeredconfig.oracle.Shape.Root;
import dev.layeredconfig.oracle.Shape.Sequence;
import dev.layeredconfig.oracle.Shape.TypeVariable;

/** Makes up the properties types of one application. */
final class TypeGenerator {

	private static final List<String> KEYS = List.of("name", "url", "pool-size", "max-idle-time", "headers", "type",
			"value", "password", "api-key", "oauth2-client", "x", "endpoints", "retry", "pool");

	private static final List<String> SEQUENCES = List.of("List<%s>", "List<%s>", "Set<%s>", "Collection<%s>", "%s[]");

	private final Dice dice;

	private final boolean optionalObjects;

	private int declared;

	/**
	 * @param optionalObjects whether an {@code Optional} may hold more than a scalar
	 */
	TypeGenerator(Dice dice, boolean optionalObjects) {
		this.dice = dice;
		this.optionalObjects = optionalObjects;
	}

	/** Gives types of every kind, each with a longest key of that many segments. */
	List<Root> roots(int segments) {
		return List.of(root("app", Kind.RECORD, segments), root("acme.order-service", Kind.RECORD, segments),
				root("client", Kind.CONSTRUCTOR_BOUND, segments), root("acme.mail", Kind.JAVA_BEAN, segments));
	}

	private Root root(String prefix, Kind kind, int segments) {
		return new Root(prefix, data(kind, segments - prefix.split("\\.").length, false));
	}

	/** Only one member has the whole depth, which keeps deep types small. */
	private Data data(Kind kind, int depth, boolean generic) {
		String name = "Type" + this.declared++;
		List<String> keys = this.dice.shuffled(KEYS).subList(0, this.dice.between(2, 4));
		Shape deepest = shape(kind, depth - 1);
		List<Member> members = new ArrayList<>();
		members.add(member(keys.get(0), generic ? new TypeVariable(deepest) : deepest));
		for (String key : keys.subList(1, keys.size())) {
			Shape shape = shape(kind, Math.min(depth - 1, this.dice.pick(List.of(0, 0, 0, 1, 1, 2))));
			boolean optional = (shape instanceof Scalar || this.optionalObjects) && this.dice.oneIn(4);
			members.add(member(key, optional ? new OptionalOf(shape) : shape));
		}
		return new Data(kind, name, this.dice.shuffled(members));
	}

	private Member member(String key, Shape shape) {
		return new Member(key, shape, this.dice.oneIn(8), this.dice.oneIn(3));
	}

	private Shape shape(Kind enclosing, int depth) {
		if (depth == 0) {
			return this.dice.oneIn(4) ? Scalar.TEXT : this.dice.pick(List.of(Scalar.values()));
		}
		return switch (this.dice.between(0, 3)) {
			case 0 -> new Sequence(this.dice.pick(SEQUENCES), shape(enclosing, depth - 1));
			case 1 -> new MapOf(this.dice.pick(List.of(Scalar.TEXT, Scalar.TEXT, Scalar.INTEGER, Scalar.COLOUR)),
					shape(enclosing, depth - 1));
			default -> data(this.dice.oneIn(2) ? enclosing : this.dice.pick(List.of(Kind.values())), depth,
					this.dice.oneIn(6));
		};
	}

}
