package dev.layeredconfig.internal.schema;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

import org.springframework.asm.Handle;
import org.springframework.asm.Label;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;
import org.springframework.asm.SpringAsmInfo;

/**
 * A summary of one method's bytecode. An instruction is described by the field or method
 * that it names, or by one of the constants here.
 */
final class MethodCode extends MethodVisitor {

	static final String THIS = "<this>";

	/** Loads a parameter that still has the caller's value, before any branch. */
	static final String PARAMETER = "<parameter>";

	static final String RETURN = "<return>";

	static final String OTHER = "<other>";

	private static final int KEPT_INSTRUCTIONS = 5;

	final String name;

	final String descriptor;

	final List<String> firstInstructions = new ArrayList<>();

	/** For each field, the instructions whose results are assigned to it. */
	private final Map<String, List<String>> assignments = new HashMap<>();

	private final Set<String> calledMethods = new HashSet<>();

	private final Set<Integer> storedVariables = new HashSet<>();

	private boolean branched;

	private String last = OTHER;

	MethodCode(String name, String descriptor) {
		super(SpringAsmInfo.ASM_VERSION);
		this.name = name;
		this.descriptor = descriptor;
	}

	boolean assigns(String field) {
		return this.assignments.containsKey(field);
	}

	Stream<String> valuesOf(String field) {
		return this.assignments.getOrDefault(field, List.of()).stream();
	}

	boolean calls(String method) {
		return this.calledMethods.contains(method);
	}

	private void add(String instruction) {
		this.last = instruction;
		if (this.firstInstructions.size() < KEPT_INSTRUCTIONS) {
			this.firstInstructions.add(instruction);
		}
	}

	@Override
	public void visitFieldInsn(int opcode, String owner, String field, String type) {
		// The fields of a Kotlin object are static.
		if (opcode == Opcodes.PUTFIELD || opcode == Opcodes.PUTSTATIC) {
			this.assignments.computeIfAbsent(field, (absent) -> new ArrayList<>()).add(this.last);
		}
		add(field);
	}

	@Override
	public void visitMethodInsn(int opcode, String owner, String method, String type, boolean isInterface) {
		this.calledMethods.add(method);
		add(owner + "." + method + type);
	}

	@Override
	public void visitVarInsn(int opcode, int variable) {
		if (opcode >= Opcodes.ISTORE) {
			this.storedVariables.add(variable);
		}
		add((variable == 0) ? THIS : (this.branched || this.storedVariables.contains(variable)) ? OTHER : PARAMETER);
	}

	@Override
	public void visitIincInsn(int variable, int increment) {
		this.storedVariables.add(variable);
		add(OTHER);
	}

	@Override
	public void visitJumpInsn(int opcode, Label label) {
		this.branched = true;
		add(OTHER);
	}

	@Override
	public void visitInsn(int opcode) {
		add((opcode >= Opcodes.IRETURN && opcode <= Opcodes.RETURN) ? RETURN : OTHER);
	}

	@Override
	public void visitTypeInsn(int opcode, String type) {
		add(OTHER);
	}

	@Override
	public void visitLdcInsn(Object constant) {
		add(OTHER);
	}

	@Override
	public void visitIntInsn(int opcode, int operand) {
		add(OTHER);
	}

	@Override
	public void visitInvokeDynamicInsn(String method, String type, Handle bootstrap, Object... arguments) {
		add(OTHER);
	}

}
