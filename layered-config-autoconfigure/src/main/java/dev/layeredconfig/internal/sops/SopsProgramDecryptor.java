package dev.layeredconfig.internal.sops;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.internal.format.SyntaxErrors;
import dev.layeredconfig.internal.format.TreeNode;
import dev.layeredconfig.internal.format.TreeNode.EntryNode;
import dev.layeredconfig.internal.format.TreeNode.Mapping;
import dev.layeredconfig.internal.format.TreeNode.Member;
import dev.layeredconfig.internal.format.TreeNode.Scalar;
import dev.layeredconfig.internal.format.TreeNode.Sequence;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

/**
 * Decrypts a file by running the sops program, for keys that cannot be used in-process.
 * Each value's origin and secrecy still come from the encrypted file.
 */
final class SopsProgramDecryptor {

	private static final String ALLOWLIST = "SOPS_HC_VAULT_ALLOWLIST";

	private static final Set<Integer> TAMPERED = Set.of(25, 51, 52);

	private final SopsSettings.Exec exec;

	private final LoadContext context;

	SopsProgramDecryptor(SopsSettings.Exec exec, LoadContext context) {
		this.exec = exec;
		this.context = context;
	}

	List<Entry> decrypt(SopsFile file, SourceException noKey) {
		List<Entry> shapes = SopsDecryptor.withoutKey(file);
		// The dotenv and INI that sops prints cannot hold every value exactly.
		SopsFormat output = (file.format() == SopsFormat.DOTENV || file.format() == SopsFormat.INI) ? SopsFormat.JSON
				: file.format();
		ExternalProgram.Result result = run(file, output);
		if (TAMPERED.contains(result.status())) {
			throw SopsErrors.edited("sops exited with status " + result.status());
		}
		if (result.status() != 0) {
			throw new SourceException(noKey.kind(), noKey.getMessage() + ". " + this.exec.path()
					+ " failed too, with status " + result.status() + "; run it with --decrypt on the file to see why");
		}
		Map<String, Entry> values = values(file, output, result.output().bytes());
		return shapes.stream().map((shape) -> filled(shape, values.get(shape.key()))).toList();
	}

	private ExternalProgram.Result run(SopsFile file, SopsFormat output) {
		Map<String, String> environment = new HashMap<>(this.context.variables());
		this.exec.environment().forEach((name, value) -> environment.put(name, value.reveal()));
		// By default sops would send the Vault token to any address that the file names.
		environment.putIfAbsent(ALLOWLIST, environment.getOrDefault("VAULT_ADDR", "none"));
		try {
			// A copy works for a file in a jar too, and is exactly the text we parsed.
			Path copy = Files.createTempFile("layered-config-", ".sops");
			try {
				Files.writeString(copy, file.text());
				List<String> words = List.of(Objects.requireNonNull(this.exec.path()), "--decrypt", "--input-type",
						file.format().label(), "--output-type", output.label(), copy.toAbsolutePath().toString());
				return new ExternalProgram(words, environment, this.exec.workingDirectory(), this.exec.timeout())
					.run(new byte[0], this.context.limits());
			}
			finally {
				Files.deleteIfExists(copy);
			}
		}
		catch (SourceException ex) {
			throw new SourceException(ex.kind(),
					"layered-config.sops.exec.path=" + this.exec.path() + ": " + ex.getMessage());
		}
		catch (IOException ex) {
			throw new SourceException(Kind.NO_KEY,
					"the encrypted file cannot be copied for the sops program; make java.io.tmpdir writable");
		}
	}

	private static Map<String, Entry> values(SopsFile file, SopsFormat output, byte[] bytes) {
		if (output == SopsFormat.BINARY) {
			return Map.of("data", Entry.of("data", bytes));
		}
		try {
			List<Mapping> documents = output.documents(output.text(bytes), file.limits());
			return file.withWarnings(SyntaxErrors.NO_WARNINGS)
				.entries(documents.stream().map((document) -> (Mapping) typed(document, output)).toList())
				.stream()
				.collect(Collectors.toMap(Entry::key, (entry) -> entry));
		}
		catch (SourceException ex) {
			throw unexpectedOutput();
		}
	}

	private static TreeNode typed(TreeNode node, SopsFormat format) {
		if (node instanceof Mapping mapping) {
			return new Mapping(mapping.members()
				.stream()
				.map((member) -> new Member(member.key(), typed(member.value(), format), member.merge()))
				.toList(), mapping.line());
		}
		if (node instanceof Sequence sequence) {
			return new Sequence(sequence.items().stream().map((item) -> typed(item, format)).toList(), sequence.line());
		}
		return new EntryNode(PlaintextValue.ofClear((Scalar) node, format).entry());
	}

	private static Entry filled(Entry shape, @Nullable Entry value) {
		if (!shape.isSecret()) {
			return shape;
		}
		if (value == null) {
			throw unexpectedOutput();
		}
		Entry entry = value.asSecret().withVersion(shape.version()).at(Objects.requireNonNull(shape.origin()));
		return shape.isVariable() ? entry.asVariable() : entry;
	}

	private static SourceException unexpectedOutput() {
		return new SourceException(Kind.MALFORMED,
				"the program's output is not this file decrypted; check that layered-config.sops.exec.path names sops");
	}

}
