package dev.layeredconfig.scenario;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;

import dev.layeredconfig.LayeredConfig;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.autoconfigure.task.TaskExecutionProperties;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MapPropertySource;

import static org.assertj.core.api.Assertions.assertThat;

/** An application that asks nothing of the library is as it was without it. */
class AdoptionTests {

	@RegisterExtension
	final App app = new App().with(Everything.class, BindingPropertyTests.Plain.class, ReloadTests.Mutable.class,
			AddedLate.class);

	private Map<String, Object> values(String... args) {
		this.app.start(args);
		Map<String, Object> values = new TreeMap<>();
		for (String key : List.of("b.name", "b.hosts[0]", "odd", "escaped", "late.text", "from.code")) {
			values.put(key, this.app.context.getEnvironment().resolvePlaceholders("${" + key + "}"));
		}
		values.put("record", this.app.bean(BindingPropertyTests.Plain.class));
		values.put("late", this.app.bean(Late.class));
		values.put("bean", this.app.bean(ReloadTests.Mutable.class).size);
		values.put("boot's", this.app.bean(TaskExecutionProperties.class).getPool().getCoreSize());
		return values;
	}

	@Test
	void valuesAreTheSameWithAndWithoutTheLibrary() {
		this.app.env("B_LIMITS_FROM_VARIABLE", "3")
			.env("PS1", "${user@host} ${name@Q}")
			.file("tree/b/size", "2MB")
			.yaml("""
					spring.config.import: configtree:{dir}/tree/
					spring.task.execution.pool.core-size: 3
					b: { name: "${NOPE}", count: 007, hosts: [ "${from.code:x}", no ], typo: 1, inner: { max-size: 99 } }
					bean.size: 0x10
					odd: ${me@example.com:fallback}
					escaped: \\${odd}
					""");
		System.getProperties().put(AdoptionTests.class, "a key that is not text");
		Map<String, Object> with;
		try {
			with = values();
		}
		finally {
			System.getProperties().remove(AdoptionTests.class);
		}
		assertThat(this.app.context.getBeanNamesForType(LayeredConfig.class)).hasSize(1);
		assertThat(with).isEqualTo(values("--layered-config.enabled=false")).containsEntry("late", new Late("added"));
	}

	@EnableAutoConfiguration
	@EnableConfigurationProperties
	static class Everything {

	}

	@ConfigurationProperties("late")
	record Late(String text) {
	}

	static class AddedLate {

		AddedLate(ConfigurableEnvironment environment) {
			environment.getPropertySources().addFirst(new MapPropertySource("late", Map.of("late.text", "added")));
		}

	}

	@BeforeEach
	void lateRecordComesLast() {
		this.app.customizers.add((application) -> application.addInitializers((context) -> context
			.addBeanFactoryPostProcessor((beans) -> beans.getBeanDefinition("late-" + Late.class.getName())
				.setDependsOn("adoptionTests.AddedLate"))));
		this.app.with(Late.class);
	}

}
