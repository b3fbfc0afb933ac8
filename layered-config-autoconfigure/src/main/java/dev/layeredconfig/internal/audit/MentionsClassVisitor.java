package dev.layeredconfig.internal.audit;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import dev.layeredconfig.internal.key.Spelling;
import org.jspecify.annotations.Nullable;

import org.springframework.asm.AnnotationVisitor;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.FieldVisitor;
import org.springframework.asm.Handle;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.RecordComponentVisitor;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.asm.Type;
import org.springframework.util.StringUtils;

/**
 * Reads the keys and profiles that a class names in its annotations, or passes to the
 * {@code Environment} or a {@code Binder}. The class is not loaded.
 */
final class MentionsClassVisitor extends ClassVisitor {

	private static final Pattern KEY = Pattern.compile("[\\w-]+([.\\[][\\w.\\[\\]-]*)?");

	private static final Pattern KEY_IN_EXPRESSION = Pattern.compile("(?:Property\\(|\\[)\\s*['\"]([\\w.-]+)['\"]");

	/** The keys that Boot makes from the name in an annotation. */
	private static final Map<String, String> SWITCHES = Map.of("ConditionalOnEnabledHealthIndicator",
			"management.health.%s.enabled", "ConditionalOnEnabledInfoContributor", "management.info.%s.enabled",
			"ConditionalOnEnabledMetricsExport", "management.%s.metrics.export.enabled");

	private final Mentions mentions;

	private String className = "";

	MentionsClassVisitor(Mentions mentions) {
		super(SpringAsmInfo.ASM_VERSION);
		this.mentions = mentions;
	}

	@Override
	public void visit(int version, int access, String name, @Nullable String signature, @Nullable String superName,
			String @Nullable [] interfaces) {
		this.className = Type.getObjectType(name).getClassName();
	}

	@Override
	public AnnotationVisitor visitAnnotation(String descriptor, boolean visible) {
		return new Attributes(descriptor, this.className);
	}

	@Override
	public FieldVisitor visitField(int access, String name, String descriptor, @Nullable String signature,
			@Nullable Object value) {
		return new FieldVisitor(this.api) {

			@Override
			public AnnotationVisitor visitAnnotation(String annotation, boolean visible) {
				return new Attributes(annotation, "");
			}

		};
	}

	@Override
	public RecordComponentVisitor visitRecordComponent(String name, String descriptor, @Nullable String signature) {
		return new RecordComponentVisitor(this.api) {

			@Override
			public AnnotationVisitor visitAnnotation(String annotation, boolean visible) {
				return new Attributes(annotation, "");
			}

		};
	}

	@Override
	public MethodVisitor visitMethod(int access, String name, String descriptor, @Nullable String signature,
			String @Nullable [] exceptions) {
		return new Code(Type.getReturnType(descriptor).getClassName());
	}

	/** Collects the texts of one annotation. */
	private final class Attributes extends AnnotationVisitor {

		private final Mentions found = MentionsClassVisitor.this.mentions;

		private final Map<String, List<String>> texts = new HashMap<>();

		private final String annotation;

		private final String annotatedType;

		/** An array's elements come without the name of their attribute. */
		private String attribute = "value";

		Attributes(String descriptor, String annotatedType) {
			super(SpringAsmInfo.ASM_VERSION);
			this.annotation = descriptor.substring(descriptor.lastIndexOf('/') + 1, descriptor.length() - 1);
			this.annotatedType = annotatedType;
		}

		@Override
		public void visit(@Nullable String name, Object value) {
			if (value instanceof String text) {
				this.texts.computeIfAbsent((name != null) ? name : this.attribute, (absent) -> new ArrayList<>())
					.add(text);
				this.found.addPlaceholders(text);
				KEY_IN_EXPRESSION.matcher(text).results().forEach((match) -> this.found.keys.add(match.group(1)));
			}
		}

		@Override
		public AnnotationVisitor visitArray(String name) {
			this.attribute = name;
			return new AnnotationVisitor(this.api, this) {

				@Override
				public void visitEnd() {
					// The annotation itself goes on.
				}

			};
		}

		@Override
		public AnnotationVisitor visitAnnotation(@Nullable String name, String descriptor) {
			return new Attributes(descriptor, "");
		}

		@Override
		public void visitEnd() {
			String prefix = StringUtils.trimTrailingCharacter(of("prefix").findFirst().orElse("").strip(), '.');
			String keyFormat = SWITCHES.get(this.annotation);
			if (this.annotation.equals("ConfigurationProperties")) {
				this.found.types
					.add(new Mentions.BoundType(of("value").findFirst().orElse(prefix), this.annotatedType));
			}
			else if (this.annotation.equals("Profile")) {
				of("value").forEach(this.found::addProfiles);
			}
			else if (keyFormat != null) {
				of("value").forEach((name) -> this.found.keys.add(keyFormat.formatted(name)));
			}
			else if (this.annotation.matches("Conditional.*Property")) {
				of("name", "value").forEach((name) -> this.found.keys.add(Spelling.join(prefix, name)));
			}
			else if (this.annotation.endsWith("Endpoint")) {
				of("id").forEach((id) -> Stream.of("enabled", "access", "cache.time-to-live")
					.forEach((key) -> this.found.keys.add("management.endpoint." + id + "." + key)));
			}
			else if (Set.of("DefaultFrom", "EnvName", "RenamedFrom").contains(this.annotation)) {
				of("value").filter((key) -> key.contains(".") || this.annotation.equals("EnvName"))
					.forEach(this.found.prefixes::add);
			}
		}

		private Stream<String> of(String... attributes) {
			return Stream.of(attributes).flatMap((name) -> this.texts.getOrDefault(name, List.of()).stream());
		}

	}

	/**
	 * Takes the constants of a method that reads keys or profiles for their names. Which
	 * constant goes to which call is not worked out, since one too many does no harm.
	 */
	private final class Code extends MethodVisitor {

		private final Mentions found = MentionsClassVisitor.this.mentions;

		private final List<String> constants = new ArrayList<>();

		private final String returnType;

		private boolean readsKeys;

		private boolean binds;

		private boolean readsProfiles;

		Code(String returnType) {
			super(SpringAsmInfo.ASM_VERSION);
			this.returnType = returnType;
		}

		@Override
		public AnnotationVisitor visitAnnotation(String descriptor, boolean visible) {
			return new Attributes(descriptor, this.returnType);
		}

		@Override
		public AnnotationVisitor visitParameterAnnotation(int parameter, String descriptor, boolean visible) {
			return new Attributes(descriptor, "");
		}

		@Override
		public AnnotationVisitor visitAnnotationDefault() {
			return new Attributes("L;", "");
		}

		@Override
		public void visitLdcInsn(Object value) {
			if (value instanceof String text) {
				this.constants.add(text);
				this.found.addPlaceholders(text);
			}
		}

		/**
		 * A concatenation is one constant, with a marker in the place of each variable.
		 */
		@Override
		public void visitInvokeDynamicInsn(String name, String descriptor, Handle bootstrap, Object... arguments) {
			if (arguments.length > 0 && arguments[0] instanceof String recipe && recipe.indexOf('\u0001') > 0) {
				String start = recipe.substring(0, recipe.indexOf('\u0001'));
				this.constants.add(start.substring(0, start.lastIndexOf('.') + 1));
			}
		}

		@Override
		public void visitMethodInsn(int opcode, String owner, String name, String descriptor, boolean isInterface) {
			boolean environment = owner.startsWith("org/springframework/core/env/");
			this.readsKeys |= (environment || owner.equals("java/lang/System"))
					&& name.matches("(get|getRequired|contains)Property|getenv");
			this.readsProfiles |= environment && (name.endsWith("Profiles") || owner.endsWith("/Profiles"));
			this.binds |= owner.equals("org/springframework/boot/context/properties/bind/Binder")
					&& name.startsWith("bind");
		}

		@Override
		public void visitEnd() {
			for (String text : this.constants) {
				if (this.readsProfiles && text.matches("[\\w!&|(). -]{1,60}")) {
					this.found.addProfiles(text);
				}
				if ((this.readsKeys || this.binds) && KEY.matcher(text).matches()) {
					((this.binds || text.endsWith(".")) ? this.found.prefixes : this.found.keys).add(text);
				}
			}
		}

	}

}
