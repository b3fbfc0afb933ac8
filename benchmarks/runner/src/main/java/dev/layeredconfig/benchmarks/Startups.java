package dev.layeredconfig.benchmarks;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

import dev.layeredconfig.benchmarks.PairedStarts.Peer;
import dev.layeredconfig.benchmarks.apps.Empty;
import dev.layeredconfig.benchmarks.apps.TwentyRecords;
import dev.layeredconfig.benchmarks.strict.StrictRecords;

/** The starts that need no store. */
record Startups(PairedStarts starts) {

	private static final Path BOOKSHOP = Path.of("../integration-tests/realistic").toAbsolutePath().normalize();

	void measureSmallApplications() throws IOException, InterruptedException {
		String parts = TwentyRecords.properties(8) + "show=part0.name";
		this.starts.compare("Not opted in, no record", Start.of("starter", Empty.class, parts),
				new Peer("without our jars", Start.of("boot", Empty.class, parts), 1.02));
		Start validated = Start.of("boot", TwentyRecords.class, parts);
		this.starts.compare("Not opted in, 20 `@Validated` records", Start.of("starter", TwentyRecords.class, parts),
				new Peer("without our jars", validated, 1.02));
		this.starts.compare("20 strict records", Start.of("starter", StrictRecords.class, parts),
				new Peer("20 `@Validated`, without our jars", validated, 1));
		String yaml = new Decryption().ours()
			.stream()
			.map((entry) -> "'" + entry.key() + "': '" + entry.text() + "'\n")
			.collect(Collectors.joining());
		String show = "\nshow=s0000.user";
		this.starts.compare("1,000 SOPS values",
				Start.of("starter", Empty.class,
						"layered-config.layers=sops:classpath:" + Decryption.FILE
								+ "\nlayered-config.sops.age-key-files=classpath:" + Decryption.KEYS + show),
				new Peer("plain YAML, same jars", Start.of("starter", Empty.class,
						"spring.config.import=file:" + Scratch.write("plain.yml", yaml) + show), 1.06));
	}

	void measureRealisticApplication() throws IOException, InterruptedException {
		String classPath = BOOKSHOP.resolve("target/classes") + File.pathSeparator + Start.classPathOf(BOOKSHOP);
		String withoutOurs = Arrays.stream(classPath.split(File.pathSeparator))
			.filter((entry) -> !new File(entry).getName().matches("(layered-config|jagged|re2j)-.*"))
			.collect(Collectors.joining(File.pathSeparator));
		String settings = """
				spring.profiles.active=layered
				layered-config.check-keys=fail
				layered-config.mask-logs=true
				layered-config.sops.age-key-files=""" + BOOKSHOP.resolve("demo-age-key.txt");
		Start ours = bookshop(classPath, settings);
		this.starts.compare("The realistic application, with SOPS, `check-keys=fail` and `mask-logs`", ours,
				new Peer("plain YAML, without our jars", bookshop(withoutOurs, ""), 1.05));
		this.starts.compare("`check` of that application",
				bookshop(classPath, settings, "--layered-config.command=check"), new Peer("its start", ours, 0.5));
	}

	private static Start bookshop(String classPath, String settings, String... arguments) {
		return new Start(classPath, "example.bookshop.BookshopApplication",
				"server.address=127.0.0.1\nserver.port=0\n" + settings, List.of(), List.of(arguments));
	}

}
