package dev.layeredconfig.internal.schema;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

import org.jspecify.annotations.Nullable;

import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.asm.Type;
import org.springframework.core.KotlinDetector;
import org.springframework.core.io.ClassPathResource;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.StringUtils;

/**
 * What only a class's bytecode tells: which methods assign a field, and whether a method
 * does more than call a constructor. Where the bytecode cannot be read, as in a native
 * image, each answer is the one that demands less of the configuration.
 */
public final class ClassFile {

	private static final ClassValue<ClassFile> FILES = new ClassValue<>() {
		@Override
		protected ClassFile computeValue(Class<?> type) {
			return new ClassFile(type);
		}
	};

	private static final String CONSTRUCTOR = "<init>";

	/** The names of the methods that assign each field. */
	private final Map<String, Set<String>> writers = new HashMap<>();

	private final Set<String> calledMethods = new HashSet<>();

	/** The instructions of each method without parameters, as far as they are short. */
	private final Map<String, List<String>> bodies = new HashMap<>();

	private final boolean readable;

	private ClassFile(Class<?> type) {
		this.readable = read(type, new ClassVisitor(SpringAsmInfo.ASM_VERSION) {
			@Override
			public MethodVisitor visitMethod(int access, String name, String descriptor, @Nullable String signature,
					String @Nullable [] exceptions) {
				return new RecordingMethodVisitor(name, descriptor);
			}
		});
	}

	/** Shows a class's code to a visitor, and tells whether it could be read. */
	static boolean read(Class<?> type, ClassVisitor visitor) {
		try (InputStream bytecode = new ClassPathResource(Type.getInternalName(type) + ".class", type.getClassLoader())
			.getInputStream()) {
			new ClassReader(bytecode).accept(visitor, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
			return true;
		}
		catch (IOException | IllegalArgumentException ex) {
			return false;
		}
	}

	/** Tells whether a field has an initializer, even one that is zero or null. */
	static boolean isInitialized(java.lang.reflect.Field field) {
		if (KotlinDetector.isKotlinType(field.getDeclaringClass())) {
			// Only a lateinit property has none, and only its field is not private.
			return Modifier.isPrivate(field.getModifiers());
		}
		ClassFile file = FILES.get(field.getDeclaringClass());
		return file.readable ? file.writersOf(field.getName()).contains(CONSTRUCTOR) : field.getType().isPrimitive();
	}

	/** Tells whether a property is null or zero until someone else calls its setter. */
	public static boolean isSetOnlyFromOutside(Class<?> type, String property) {
		String setter = "set" + StringUtils.capitalize(property);
		java.lang.reflect.Field field = ReflectionUtils.findField(type, property);
		return field != null && !isInitialized(field) && !ClassProperty.isInjected(field)
				&& Stream.<Class<?>>iterate(type, (each) -> each != null && each != Object.class, Class::getSuperclass)
					.map(FILES::get)
					.allMatch((file) -> file.readable && !file.calledMethods.contains(setter)
							&& Set.of(setter).containsAll(file.writersOf(property)));
	}

	/** Tells whether a method's whole body is {@code return new Type();}. */
	public static boolean onlyInstantiates(Method method, Class<?> type) {
		String name = Type.getInternalName(type);
		return List.of("new " + name, "dup", name + "." + CONSTRUCTOR + "()V", "return")
			.equals(FILES.get(method.getDeclaringClass()).bodies
				.get(method.getName() + Type.getMethodDescriptor(method)));
	}

	private Set<String> writersOf(String field) {
		return this.writers.getOrDefault(field, Set.of());
	}

	private final class RecordingMethodVisitor extends MethodVisitor {

		private final String method;

		private final List<String> body = new ArrayList<>();

		RecordingMethodVisitor(String method, String descriptor) {
			super(SpringAsmInfo.ASM_VERSION);
			this.method = method;
			ClassFile.this.bodies.put(method + descriptor, this.body);
		}

		private void add(String instruction) {
			if (this.body.size() < 5) {
				this.body.add(instruction);
			}
		}

		@Override
		public void visitFieldInsn(int opcode, String owner, String field, String descriptor) {
			add(field);
			if (opcode == Opcodes.PUTFIELD) {
				ClassFile.this.writers.computeIfAbsent(field, (absent) -> new HashSet<>()).add(this.method);
			}
		}

		@Override
		public void visitMethodInsn(int opcode, String owner, String name, String descriptor, boolean isInterface) {
			add(owner + "." + name + descriptor);
			ClassFile.this.calledMethods.add(name);
		}

		@Override
		public void visitTypeInsn(int opcode, String type) {
			add(((opcode == Opcodes.NEW) ? "new " : "") + type);
		}

		@Override
		public void visitInsn(int opcode) {
			add((opcode == Opcodes.DUP) ? "dup" : (opcode == Opcodes.ARETURN) ? "return" : "other");
		}

	}

}
