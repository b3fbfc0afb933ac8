package dev.layeredconfig.scenario;

import java.util.Map;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

import org.springframework.samples.clinic.ClinicApplication;

import static org.assertj.core.api.Assertions.assertThat;

/** The commands that document properties types, on an application with only JavaBeans. */
@Tag("slow")
class ClassDocsTests {

	@RegisterExtension
	final App app = new App();

	private String run(String command) {
		Jvm jvm = Jvm.run(this.app.dir, Map.of(), ClinicApplication.class, "--layered-config.command=" + command);
		assertThat(jvm.exit()).as(jvm.err()).isZero();
		return jvm.out();
	}

	@Test
	void docsListTheApplicationsOwnTypesWhateverTheirPackage() {
		assertThat(run("docs"))
			.contains("| `mail.host` | `String` |  | yes |  | `SMTP_HOST` |",
					"| `mail.port` | `int` | `25` | no | at most 65535 | `MAIL_PORT` |",
					"| `clinic.visits.length` | `Duration` | `20m` | no |",
					"| `clinic.password` | `String` | `******` |", "| `vets.count` | `int` |")
			.doesNotContain("spring.", "letmein");
	}

	@Test
	void envExampleAsksForWhatAJavaBeanRequires() {
		assertThat(run("env-example").lines().filter((line) -> !line.isEmpty() && !line.startsWith("#")))
			.containsExactly("SMTP_HOST=");
	}

	@Test
	void jsonSchemaClosesOnlyTheStrictJavaBean() {
		JsonNode types = JsonMapper.shared().readTree(run("json-schema")).required("properties");
		assertThat(types.required("mail").toString()).contains("\"maximum\":65535", "\"additionalProperties\":false");
		assertThat(types.required("clinic").toString()).contains("\"default\":\"20m\"")
			.doesNotContain("\"additionalProperties\":false");
	}

}
