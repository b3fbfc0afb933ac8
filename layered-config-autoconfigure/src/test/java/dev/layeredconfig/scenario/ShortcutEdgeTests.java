package dev.layeredconfig.scenario;

import java.beans.PropertyEditorSupport;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;

import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.annotation.ParseWith;
import dev.layeredconfig.annotation.Strict;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

import org.springframework.beans.PropertyEditorRegistrySupport;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.core.convert.converter.Converter;

import static org.assertj.core.api.Assertions.assertThat;

/** Explicit values, where the application's own code takes part in binding. */
class ShortcutEdgeTests {

	private static final String YAML = """
			layered-config.enabled: true
			pool.size: '1'
			""";

	private static final AtomicInteger TENANTS = new AtomicInteger();

	private static LayeredConfig running;

	@RegisterExtension
	final App app = new App().with(Pool.class);

	@AfterEach
	void forgetTheApplication() {
		running = null;
	}

	@Test
	void constructorThatAsksForExplicitValuesIsNotCalledRecursively() {
		running = this.app.with(Tenant.class).yaml(YAML + "tenant.size: 2").start().config();
		TENANTS.set(0);
		assertThat(running.get(Pool.class, Map.of("pool.size", 3)).size()).isEqualTo(3);
		assertThat(TENANTS).hasValueLessThan(10);
	}

	@Test
	void editorThatReplacesADefaultOneConvertsAnExplicitValue() {
		LayeredConfig config = this.app.with(InThousands.class).yaml(YAML).start().config();
		assertThat(config.get(Pool.class).size()).isEqualTo(1000);
		assertThat(config.get(Pool.class, Map.of("pool.size", "2")).size()).isEqualTo(2000);
	}

	@Test
	void parserOfAnotherComponentIsAskedAgain() {
		this.app.with(Login.class).file("token", "first").yaml(YAML + "login: { token: '{dir}/token', tries: 1 }");
		LayeredConfig config = this.app.start().config();
		config.get(Login.class, Map.of("login.tries", 2));
		this.app.file("token", "second");
		assertThat(config.get(Login.class, Map.of("login.tries", 2)).token()).isEqualTo("second");
	}

	@ConfigurationProperties("pool")
	record Pool(int size) {
	}

	@ConfigurationProperties("tenant")
	record Tenant(int size) {

		Tenant {
			TENANTS.incrementAndGet();
			if (running != null) {
				running.get(Pool.class, Map.of("pool.size", size));
			}
		}

	}

	@Strict
	@ConfigurationProperties("login")
	record Login(@ParseWith(FileText.class) String token, int tries) {
	}

	static class FileText implements Converter<String, String> {

		@Override
		public String convert(String path) {
			return App.io(() -> Files.readString(Path.of(path)));
		}

	}

	static class InThousands implements BeanFactoryPostProcessor {

		@Override
		public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {
			beans.addPropertyEditorRegistrar((editors) -> ((PropertyEditorRegistrySupport) editors)
				.overrideDefaultEditor(int.class, new PropertyEditorSupport() {
					@Override
					public void setAsText(String text) {
						setValue(Integer.parseInt(text) * 1000);
					}
				}));
		}

	}

}
