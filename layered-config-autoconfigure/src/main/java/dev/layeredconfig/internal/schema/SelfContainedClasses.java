package dev.layeredconfig.internal.schema;

import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import org.jspecify.annotations.Nullable;

import org.springframework.asm.ClassVisitor;
import org.springframework.asm.Handle;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.asm.Type;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;

/**
 * Tells from a class's bytecode whether making and binding an instance can affect nothing
 * but that instance. The class may write no static field, read none that is mutable, and
 * call only loggers and classes of which the same is true. In any doubt the answer is no.
 */
public final class SelfContainedClasses {

	private static final String LOGGER = "(org/slf4j|org/apache/commons/logging|org/apache/logging/log4j|java/util/logging)/Log(ger)?";

	/** Classes whose methods change only the objects that they are given. */
	private static final Pattern HARMLESS = Pattern.compile(
			"java/lang/(Object|String(Builder)?|CharSequence|Math|Number|Boolean|Character|Byte|Short|Integer|Long|Float|Double|Enum|Record|Iterable|\\w+Exception)"
					+ "|java/(time|math|nio/charset|util/regex)/.*|java/net/URI|java/nio/file/Paths?|java/util/(Objects|Optional|Arrays|Collections?|Iterator|Properties|\\w*(List|Set|Map)(\\$Entry)?)"
					+ "|org/springframework/(util/(Assert|StringUtils|ObjectUtils|CollectionUtils|unit/.*)|validation/.*)|kotlin/jvm/internal/Intrinsics|dev/layeredconfig/(Secret|Timeout)|"
					+ LOGGER);

	private static final Pattern IMMUTABLE = Pattern.compile(
			"[ZBCSIJFD]|Ljava/(lang/(String|Boolean|Integer|Long)|(time|math|nio/charset|util/regex)/.*|util/Locale);|L"
					+ LOGGER + ";");

	private static final ClassValue<Boolean> ANSWERS = new ClassValue<>() {
		@Override
		protected Boolean computeValue(Class<?> type) {
			return new SelfContainedClasses(type.getClassLoader()).check(type);
		}
	};

	private final @Nullable ClassLoader classLoader;

	private final Set<Class<?>> seen = new HashSet<>();

	private SelfContainedClasses(@Nullable ClassLoader classLoader) {
		this.classLoader = classLoader;
	}

	public static boolean contains(Class<?> type) {
		return ANSWERS.get(type);
	}

	private boolean check(Class<?> type) {
		if (HARMLESS.matcher(Type.getInternalName(type)).matches() || !this.seen.add(type)) {
			return true;
		}
		if (type.isInterface() || type.getName().startsWith("java.")) {
			return type.isEnum();
		}
		if (hasSharedOrInjectedState(type)) {
			return false;
		}
		Uses uses = new Uses();
		if (!ClassFile.read(type, uses)) {
			return false;
		}
		try {
			for (String called : uses.called) {
				if (!check(ClassUtils.forName(called, this.classLoader))) {
					return false;
				}
			}
			for (String read : uses.staticTypes) {
				if (!IMMUTABLE.matcher(read).matches()
						&& !isHarmlessEnum(ClassUtils.forName(Type.getType(read).getClassName(), this.classLoader))) {
					return false;
				}
			}
		}
		catch (ClassNotFoundException | LinkageError | IllegalArgumentException ex) {
			return false;
		}
		// Boot itself makes the nested objects that a class only declares.
		return !uses.writesStaticField && ClassProperty.allOf(ResolvableType.forClass(type))
			.stream()
			.map((property) -> ClassProperty.innermost(property.type()))
			.filter((nested) -> !ClassProperty.allOf(nested).isEmpty() && !nested.toClass().isInterface())
			.allMatch((nested) -> check(nested.toClass()));
	}

	private boolean isHarmlessEnum(Class<?> type) {
		return type.isEnum() && check(type);
	}

	/**
	 * An enum's constants are shared, and a fresh instance would lack what Spring
	 * injects.
	 */
	private static boolean hasSharedOrInjectedState(Class<?> type) {
		boolean mutable = Arrays.stream(type.getDeclaredFields())
			.filter((field) -> !Modifier.isStatic(field.getModifiers()))
			.anyMatch((field) -> !Modifier.isFinal(field.getModifiers())
					|| !IMMUTABLE.matcher(Type.getDescriptor(field.getType())).matches());
		return (type.isEnum() && (mutable || !Modifier.isFinal(type.getModifiers())))
				|| Stream.<AnnotatedElement[]>of(type.getDeclaredFields(), type.getDeclaredMethods())
					.flatMap(Arrays::stream)
					.anyMatch(ClassProperty::isInjected);
	}

	/**
	 * Collects what a class's methods use, except for its static initializer and an
	 * enum's list of constants.
	 */
	private static final class Uses extends ClassVisitor {

		final Set<String> called = new HashSet<>();

		final Set<String> staticTypes = new HashSet<>();

		boolean writesStaticField;

		Uses() {
			super(SpringAsmInfo.ASM_VERSION);
		}

		@Override
		public @Nullable MethodVisitor visitMethod(int access, String name, String descriptor,
				@Nullable String signature, String @Nullable [] exceptions) {
			return name.matches("<clinit>|\\$?values") ? null : new MethodVisitor(SpringAsmInfo.ASM_VERSION) {
				@Override
				public void visitFieldInsn(int opcode, String owner, String field, String type) {
					Uses.this.writesStaticField |= opcode == Opcodes.PUTSTATIC;
					if (opcode == Opcodes.GETSTATIC) {
						Uses.this.staticTypes.add(type);
					}
				}

				@Override
				public void visitMethodInsn(int opcode, String owner, String method, String type, boolean isInterface) {
					Uses.this.called.add(owner.startsWith("[") ? Object.class.getName() : owner.replace('/', '.'));
				}

				@Override
				public void visitInvokeDynamicInsn(String method, String type, Handle bootstrap, Object... arguments) {
					Arrays.stream(arguments)
						.filter(Handle.class::isInstance)
						.forEach((target) -> Uses.this.called.add(((Handle) target).getOwner().replace('/', '.')));
				}
			};
		}

	}

}
