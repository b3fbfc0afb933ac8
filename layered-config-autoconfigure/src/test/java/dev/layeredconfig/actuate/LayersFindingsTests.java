package dev.layeredconfig.actuate;

import java.nio.file.Path;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

import static org.assertj.core.api.Assertions.assertThat;

class LayersFindingsTests {

	@Test
	void endpointShowsWarningsAndNotesAndHidesTheMessagesAboutValues(@TempDir Path dir) {
		try (Service service = Shop.in(dir)
			.start(Shop.Application.class, "--server.prot=1", "--spring.profiles.active=prdo",
					"--spring.kafka.client-id=a")) {
			Service.Reply reply = service.get("layers");
			assertThat(reply.at("/warnings").findValuesAsString("key")).containsExactly("server.prot",
					"spring.profiles.active");
			assertThat(reply.string("/warnings/0/origin")).isEqualTo("--server.prot");
			assertThat(reply.string("/warnings/0/message")).endsWith("did you mean server.port?");
			assertThat(reply.at("/notes").findValuesAsString("key")).contains("spring.kafka");
			assertThat(reply.string("/warnings")).doesNotContain("prdo");
		}
	}

}
