package dev.layeredconfig.scenario;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static org.assertj.core.api.Assertions.assertThat;

/** A mistake in the library's own settings gives one plain message. */
class SettingMessageTests {

	@RegisterExtension
	final App app = new App();

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			watch: true               | is a section; set layered-config.watch.enabled
			poll: 5m                  | is a section; set layered-config.poll.interval
			watch.enabled: maybe      | must be true or false
			limits.keys: lots         | must be a whole number
			sops.age-key-file: a.txt  | did you mean layered-config.sops.age-key-files?
			sops.exec.pth: sops       | did you mean layered-config.sops.exec.path?
			sops.exec: /usr/bin/sops  | is a section; set layered-config.sops.exec.path
			sops.exec.timeout: soon   | must be a duration
			""")
	void wrongSettingGivesOneMessage(String setting, String message) {
		assertThat(this.app.yaml(App.SOPS + "layered-config." + setting).failure().problems()).singleElement()
			.satisfies((problem) -> assertThat(problem.message()).contains(message).doesNotContain("Settings"));
	}

	@Test
	void sectionInAVariableGivesTheSameMessage() {
		assertThat(this.app.env("LAYEREDCONFIG_WATCH", "true").failure().problems()).singleElement()
			.satisfies((problem) -> assertThat(problem.message()).contains("set layered-config.watch.enabled"));
	}

}
