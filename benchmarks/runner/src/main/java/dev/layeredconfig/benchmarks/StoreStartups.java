package dev.layeredconfig.benchmarks;

import java.io.File;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

import dev.layeredconfig.benchmarks.PairedStarts.Peer;
import dev.layeredconfig.benchmarks.apps.Empty;

/** The starts that fetch 50 secrets. */
record StoreStartups(PairedStarts starts) {

	private static final String SHOW = "show=secret49\n";

	void measure(Table table) throws Exception {
		try (SlowStores stores = new SlowStores()) {
			String url = stores.url();
			this.starts.compare("50 AWS secrets", ours("aws", "aws-sm@secret%1$d", "endpoint=" + url), new Peer(
					"Spring Cloud AWS", imports("cloud-aws", "aws-secretsmanager:", "aws.endpoint=" + url), 0.5));
			this.starts.compare("50 Vault secrets",
					ours("vault", "vault@secret/secret%1$d#secret%1$d", "address=" + url), plain("vault"),
					new Peer("Spring Cloud Vault", imports("cloud-vault", "vault://secret/",
							"vault.uri=" + url + "\nspring.cloud.vault.token=fake"), 0));
			this.starts.compare("50 GCP secrets", ours("gcp", "gcp-sm@secret%1$d", "project=shop",
					"credentials-file=" + stores.googleCredentials(), "endpoint=" + url), plain("gcp"));
			this.starts.compare("50 Azure secrets",
					ours("azure", "azure-kv@secret%1$d", "endpoint=" + url, "authority-host=" + stores.secureUrl(),
							"tenant-id=tenant", "client-id=client", "client-secret=fake")
						.withOptions(stores.trustOptions()),
					plain("azure"));
		}
		table.add("Jars that AWS support adds", added("aws", "starter"), "Spring Cloud AWS", added("cloud-aws", "bare"),
				0.5);
	}

	private static Start ours(String module, String reference, String... settings) {
		return Start.of(module, Empty.class,
				SHOW + each("secret%1$d=${" + reference + "}\n")
						+ Arrays.stream(settings)
							.map((setting) -> "layered-config." + module + "." + setting + "\n")
							.collect(Collectors.joining()));
	}

	private static Start imports(String libraries, String prefix, String setting) {
		return Start.of(libraries, Empty.class,
				SHOW + each("spring.config.import[%1$d]=" + prefix + "secret%1$d\n") + "spring.cloud." + setting);
	}

	private static Peer plain(String module) {
		return new Peer("plain YAML, same jars",
				Start.of(module, Empty.class,
						SHOW + "spring.config.import=file:" + Scratch.write("plain.yml", each("secret%1$d: value\n"))),
				1.25);
	}

	private static String each(String line) {
		return IntStream.range(0, 50).mapToObj(line::formatted).collect(Collectors.joining());
	}

	private static Table.Figure added(String with, String without) {
		Set<String> jars = jarsOf(with);
		jars.removeAll(jarsOf(without));
		return new Table.Figure(jars.stream().mapToLong((jar) -> new File(jar).length()).sum() / 1e6, "MB",
				", " + jars.size() + " jars");
	}

	private static Set<String> jarsOf(String module) {
		return new HashSet<>(List.of(Start.classPathOf(Path.of("classpaths", module)).split(File.pathSeparator)));
	}

}
