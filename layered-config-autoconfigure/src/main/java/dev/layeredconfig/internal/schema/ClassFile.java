package dev.layeredconfig.internal.schema;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

import dev.layeredconfig.internal.format.JarFiles;
import org.jspecify.annotations.Nullable;

import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.asm.Type;
import org.springframework.core.KotlinDetector;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.StringUtils;

/**
 * What only a class's bytecode tells: what its methods put into its fields, and whether a
 * method does more than call a constructor. Where the bytecode cannot be read, as in a
 * native image, each answer is the one that demands less of the configuration.
 */
public final class ClassFile {

	private static final ClassValue<ClassFile> FILES = new ClassValue<>() {
		@Override
		protected ClassFile computeValue(Class<?> type) {
			return new ClassFile(type);
		}
	};

	private static final String CONSTRUCTOR = "<init>";

	private final List<MethodCode> methods = new ArrayList<>();

	private final boolean readable;

	private ClassFile(Class<?> type) {
		this.readable = read(type, new ClassVisitor(SpringAsmInfo.ASM_VERSION) {
			@Override
			public MethodVisitor visitMethod(int access, String name, String descriptor, @Nullable String signature,
					String @Nullable [] exceptions) {
				MethodCode code = new MethodCode(name, descriptor);
				ClassFile.this.methods.add(code);
				return code;
			}
		});
	}

	/** Shows a class's code to a visitor, and tells whether it could be read. */
	static boolean read(Class<?> type, ClassVisitor visitor) {
		try (InputStream bytecode = JarFiles.open(Type.getInternalName(type) + ".class", type.getClassLoader())) {
			if (bytecode == null) {
				return false;
			}
			new ClassReader(bytecode).accept(visitor, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
			return true;
		}
		catch (IOException | IllegalArgumentException ex) {
			return false;
		}
	}

	/**
	 * Tells whether an initializer or a constructor sets a field, even to zero or null.
	 */
	static boolean isInitialized(java.lang.reflect.Field field) {
		if (KotlinDetector.isKotlinType(field.getDeclaringClass())) {
			// Only a lateinit property has none, and only its field is not private.
			return Modifier.isPrivate(field.getModifiers());
		}
		ClassFile file = FILES.get(field.getDeclaringClass());
		return !file.readable ? field.getType().isPrimitive() : file.named(CONSTRUCTOR)
			.anyMatch((code) -> code.assigns(field.getName()) || code.calls(setterOf(field.getName())));
	}

	/**
	 * Tells whether a property is null or zero until Boot calls its setter.
	 * @param holders the classes of the objects around its own, which may call that too
	 */
	public static boolean isSetOnlyFromOutside(Class<?> type, String property, List<Class<?>> holders) {
		String setter = setterOf(property);
		java.lang.reflect.Field field = ReflectionUtils.findField(type, property);
		return field != null && !isInitialized(field) && !ClassProperty.isInjected(field) && Stream
			.concat(Stream.of(type), holders.stream())
			.flatMap(ClassFile::withSuperclasses)
			.allMatch((file) -> file.readable && file.methods.stream()
				.noneMatch((code) -> code.calls(setter) || (code.assigns(property) && !code.name.equals(setter))));
	}

	/** Tells whether a property's initializer is just {@code new Type()}. */
	public static boolean isInstantiatedPlainly(Class<?> owner, ClassProperty property) {
		List<String> values = withSuperclasses(owner).flatMap((file) -> file.named(CONSTRUCTOR))
			.flatMap((code) -> code.valuesOf(property.name()))
			.toList();
		return !values.isEmpty() && values.stream().allMatch(constructorOf(property.type().toClass())::equals);
	}

	/**
	 * Tells whether a validator would see the very value that Boot has bound, because
	 * neither the setter, the constructor nor a constrained getter alters it.
	 */
	public static boolean keepsAsBound(Class<?> owner, ClassProperty property) {
		String name = property.name();
		List<String> values = withSuperclasses(owner)
			.flatMap((file) -> file.named(property.parameter() ? CONSTRUCTOR : setterOf(name)))
			.flatMap((code) -> code.valuesOf(name))
			.toList();
		boolean stored = (property.parameter() || property.settable())
				? !values.isEmpty() && values.stream().allMatch(MethodCode.PARAMETER::equals) : values.isEmpty();
		return stored && ClassProperty.accessorsOf(owner)
			.getOrDefault(name, List.of())
			.stream()
			.filter((accessor) -> accessor.getParameterCount() == 0 && accessor.getAnnotations().length > 0)
			.allMatch((getter) -> List.of(name, MethodCode.RETURN)
				.equals(startOf(getter).stream().dropWhile(MethodCode.THIS::equals).toList()));
	}

	/** Tells whether a method's whole body is {@code return new Type();}. */
	static boolean onlyInstantiates(Method method, Class<?> type) {
		return List.of(MethodCode.OTHER, MethodCode.OTHER, constructorOf(type), MethodCode.RETURN)
			.equals(startOf(method));
	}

	private static List<String> startOf(Method method) {
		return FILES.get(method.getDeclaringClass())
			.named(method.getName())
			.filter((code) -> code.descriptor.equals(Type.getMethodDescriptor(method)))
			.flatMap((code) -> code.firstInstructions.stream())
			.toList();
	}

	private Stream<MethodCode> named(String name) {
		return this.methods.stream().filter((code) -> code.name.equals(name));
	}

	private static Stream<ClassFile> withSuperclasses(Class<?> type) {
		return Stream
			.<Class<?>>iterate(type, (each) -> each != null && each.getClassLoader() != null, Class::getSuperclass)
			.map(FILES::get);
	}

	private static String setterOf(String property) {
		return "set" + StringUtils.capitalize(property);
	}

	private static String constructorOf(Class<?> type) {
		return Type.getInternalName(type) + "." + CONSTRUCTOR + "()V";
	}

}
