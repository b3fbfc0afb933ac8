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
import dev.layeredconfig.internal.format.Node;
import dev.layeredconfig.internal.format.Node.Mapping;
import dev.layeredconfig.internal.format.Node.Member;
import dev.layeredconfig.internal.format.Node.Ready;
import dev.layeredconfig.internal.format.Node.Scalar;
import dev.layeredconfig.internal.format.Node.Sequence;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

/**
 * Has the real sops decrypt a file, for keys that cannot be used in-process. Origins and
 * secrecy still come from the encrypted file.
 */
final class SopsProgram {

	private static final String ALLOWLIST = "SOPS_HC_VAULT_ALLOWLIST";

	private static final Set<Integer> TAMPERED = Set.of(25, 51, 52);

	private final SopsSettings.Exec exec;

	private final LoadContext context;

	SopsProgram(SopsSettings.Exec exec, LoadContext context) {
		this.exec = exec;
		this.context = context;
	}

	List<Entry> decrypt(SopsFile file, SourceException noKey) {
		List<Entry> shapes = Decryption.withoutKey(file);
		// The dotenv and INI that sops prints cannot hold every value exactly.
		Store output = (file.store() == Store.DOTENV || file.store() == Store.INI) ? Store.JSON : file.store();
		Command.Result result = run(file, output);
		if (TAMPERED.contains(result.status())) {
			throw Decryption.edited("sops exited with status " + result.status());
		}
		if (result.status() != 0) {
			throw new SourceException(noKey.kind(), noKey.getMessage() + ". " + this.exec.path()
					+ " failed too, with status " + result.status() + "; run it with --decrypt on the file to see why");
		}
		Map<String, Entry> values = values(file, output, result.output().bytes());
		return shapes.stream().map((shape) -> filled(shape, values.get(shape.key()))).toList();
	}

	private Command.Result run(SopsFile file, Store output) {
		Map<String, String> environment = new HashMap<>(this.context.variables());
		this.exec.environment().forEach((name, value) -> environment.put(name, value.reveal()));
		// By default sops would send the Vault token to any address that the file names.
		environment.putIfAbsent(ALLOWLIST, environment.getOrDefault("VAULT_ADDR", "none"));
		try {
			// A copy of the ciphertext serves jars too, and is exactly what we parsed.
			Path copy = Files.createTempFile("layered-config-", ".sops");
			try {
				Files.writeString(copy, file.text());
				List<String> words = List.of(Objects.requireNonNull(this.exec.path()), "--decrypt", "--input-type",
						file.store().label(), "--output-type", output.label(), copy.toAbsolutePath().toString());
				return new Command(words, environment, this.exec.workingDirectory(), this.exec.timeout())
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

	private static Map<String, Entry> values(SopsFile file, Store output, byte[] bytes) {
		if (output == Store.BINARY) {
			return Map.of("data", Entry.of("data", bytes));
		}
		try {
			List<Mapping> documents = output.documents(output.text(bytes), file.limits());
			return file.entries(documents.stream().map((document) -> (Mapping) typed(document, output)).toList())
				.stream()
				.collect(Collectors.toMap(Entry::key, (entry) -> entry));
		}
		catch (SourceException ex) {
			throw unexpectedOutput();
		}
	}

	private static Node typed(Node node, Store store) {
		if (node instanceof Mapping mapping) {
			return new Mapping(mapping.members()
				.stream()
				.map((member) -> new Member(member.key(), typed(member.value(), store), member.merge()))
				.toList(), mapping.line());
		}
		if (node instanceof Sequence sequence) {
			return new Sequence(sequence.items().stream().map((item) -> typed(item, store)).toList(), sequence.line());
		}
		return new Ready(Plaintext.ofClear((Scalar) node, store).entry());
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
