package dev.layeredconfig.scenario;

import java.util.Map;

import dev.layeredconfig.LayeredConfig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.core.env.PropertySource;

import static org.assertj.core.api.Assertions.assertThat;

/** That a section had no keys in one bind must not decide the next. */
class RepeatedBindingTests {

	private static final String YAML = "layered-config.enabled: true\n";

	@RegisterExtension
	final App app = new App();

	@Test
	void reloadRefusesAWrongFirstKeyOfANestedObjectBesideASourceThatListsNoKeys() {
		LayeredConfig config = startBesideASourceThatListsNoKeys();
		config.get(Client.class);
		this.app.yaml(YAML + "client.pool.size: many");
		assertThat(App.brief(config.reload().problems())).containsExactly("client.pool.size INVALID");
	}

	@Test
	void reloadBindsTheFirstKeyOfANestedObjectBesideASourceThatListsNoKeys() {
		LayeredConfig config = startBesideASourceThatListsNoKeys();
		assertThat(config.get(Client.class).getPool().getSize()).isEqualTo(4);
		this.app.yaml(YAML + "client.pool.size: 7");
		assertThat(config.reload().problems()).isEmpty();
		assertThat(config.get(Client.class).getPool().getSize()).isEqualTo(7);
	}

	@Test
	void explicitValueReachesANestedObjectBesideASourceThatListsNoKeys() {
		LayeredConfig config = startBesideASourceThatListsNoKeys();
		assertThat(config.get(Client.class, Map.of("client.pool.size", 7)).getPool().getSize()).isEqualTo(7);
	}

	private LayeredConfig startBesideASourceThatListsNoKeys() {
		PropertySource<String> unlisted = new PropertySource<>("unlisted", "") {
			@Override
			public Object getProperty(String name) {
				return null;
			}
		};
		this.app.customizers.add((application) -> application
			.addInitializers((context) -> context.getEnvironment().getPropertySources().addLast(unlisted)));
		return this.app.with(Client.class).yaml(YAML).start().config();
	}

	public static class Pool {

		private int size;

		Pool(int size) {
			this.size = size;
		}

		public int getSize() {
			return this.size;
		}

		public void setSize(int size) {
			this.size = size;
		}

	}

	@ConfigurationProperties("client")
	public static class Client {

		private final Pool pool = new Pool(4);

		public Pool getPool() {
			return this.pool;
		}

	}

}
