package dev.layeredconfig.scenario;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

import dev.layeredconfig.ConfigScope;
import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.Live;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

/**
 * {@code Live} and scopes for types that are not records and have no annotation of ours.
 */
class LiveClassTests {

	@RegisterExtension
	final App app = new App();

	@Test
	void javaBeanFollowsReloadsAndScopesInFreshInstances() {
		this.app.with(Mail.class, Sender.class).yaml("mail.port: 1").start();
		Live<Mail> live = this.app.bean(Sender.class).mail();
		List<String> changes = new ArrayList<>();
		live.onChange((before, after) -> changes.add(before.port + " to " + after.port));
		assertThat(this.app.yaml("mail.port: 2").config().reload().applied()).isTrue();
		try (ConfigScope scope = this.app.config().override(Map.of("mail.port", 3))) {
			assertThat(live.get().port).isEqualTo(3);
		}
		assertThat(live.get().port).isEqualTo(2);
		assertThat(changes).containsExactly("1 to 2");
		assertThat(this.app.bean(Mail.class).port).isEqualTo(1);
	}

	@Test
	void constructorBoundClassFollowsAReload() {
		Live<Limits> live = this.app.with(Limits.class).yaml("limits.most: 1").start().config().live(Limits.class);
		this.app.yaml("limits.most: 2").config().reload();
		assertThat(live.get().most).isEqualTo(2);
	}

	@Test
	void freshInstanceHasWhatTheBeanMethodSets() {
		Mail mail = this.app.with(Preset.class).yaml("relay.port: 7").start().config().get(Mail.class);
		assertThat(mail).isNotSameAs(this.app.bean(Mail.class));
		assertThat(mail.host + ":" + mail.port).isEqualTo("relay:7");
	}

	@Test
	void javaBeanWithoutANoArgumentConstructorSaysSo() {
		LayeredConfig config = this.app.with(Injected.class).start().config();
		assertThatIllegalArgumentException().isThrownBy(() -> config.live(Injected.class))
			.withMessageContaining("it has no constructor without arguments; add one");
	}

	@Test
	void unregisteredTypeNamesTheAnnotationToAdd() {
		assertThat(this.app.with(Sender.class).report()).contains("add @EnableConfigurationProperties(Mail.class)");
	}

	@Test
	void optionalLiveOfAnUnregisteredTypeIsAbsent() {
		assertThat(this.app.with(Tolerant.class).start().bean(Tolerant.class).mail().stream()).isEmpty();
	}

	@Test
	void plainClassesAddNoBean() {
		assertThat(this.app.with(Mail.class, Limits.class).start().context.getBeanNamesForType(Live.class)).isEmpty();
	}

	@ConfigurationProperties("mail")
	static class Mail {

		String host;

		int port;

		void setPort(int port) {
			this.port = port;
		}

		/** Hides every change from a comparison. */
		@Override
		public boolean equals(Object other) {
			return other instanceof Mail;
		}

		@Override
		public int hashCode() {
			return 1;
		}

	}

	@ConfigurationProperties("limits")
	static class Limits {

		final int most;

		Limits(int most) {
			this.most = most;
		}

	}

	@ConfigurationProperties("injected")
	static class Injected {

		@Autowired
		Injected(Environment environment) {
		}

	}

	@Configuration
	static class Preset {

		@Bean
		@ConfigurationProperties("relay")
		Mail relay() {
			Mail mail = new Mail();
			mail.host = "relay";
			return mail;
		}

	}

	record Sender(Live<Mail> mail) {
	}

	record Tolerant(ObjectProvider<Live<Mail>> mail) {
	}

}
