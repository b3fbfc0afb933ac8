package example.bookshop;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import java.util.stream.Stream;

import dev.layeredconfig.Problem;
import dev.layeredconfig.autoconfigure.OfflineCheck;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

import org.springframework.beans.TypeMismatchException;
import org.springframework.beans.factory.BeanDefinitionStoreException;
import org.springframework.beans.factory.BeanExpressionException;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.context.properties.ConfigurationPropertiesBindException;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.env.YamlPropertySourceLoader;
import org.springframework.core.convert.ConversionFailedException;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.io.ClassPathResource;
import org.springframework.util.PlaceholderResolutionException;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

/**
 * Changes one key or value of the bookshop at random. The check must fail exactly when
 * plain Boot fails to bind. {@code -Doracle.seeds=300} runs more seeds, and
 * {@code -Doracle.seed=17} repeats one.
 */
class CheckOracleTests {

	private static final List<String> VALUES = List.of("lots", "5 seconds", "-1", "0", "7", "1.5", "99999999999",
			"true", "", "${NOT_SET}", "${NOT_SET:3}", "2KB", "a,b", "10m");

	/** These keep every start on a free loopback port and in memory. */
	private static final Set<String> PINNED = Set.of("server.address", "server.port", "spring.datasource.url");

	/** The last is a value that one of Boot's conditions refuses. */
	private static final List<Class<?>> FAILURES_TO_BIND = List.of(BindException.class,
			ConfigurationPropertiesBindException.class, PlaceholderResolutionException.class,
			TypeMismatchException.class, ConversionFailedException.class, BeanExpressionException.class,
			BeanDefinitionStoreException.class);

	@TempDir
	Path directory;

	static LongStream seeds() {
		Long only = Long.getLong("oracle.seed");
		return (only != null) ? LongStream.of(only) : LongStream.range(0, Long.getLong("oracle.seeds", 16));
	}

	@ParameterizedTest
	@MethodSource("seeds")
	void checkFailsExactlyWhenTheStartFailsToBind(long seed) throws IOException {
		Properties configuration = new Properties();
		Map<String, String> original = applicationYml();
		configuration.putAll(original);
		String change = change(configuration, original.keySet(), new SplittableRandom(seed));
		configuration.put("server.port", "0");
		configuration.put("spring.datasource.url", "jdbc:h2:mem:seed" + seed + ";DB_CLOSE_DELAY=-1");
		Path file = this.directory.resolve("changed.properties");
		try (OutputStream out = Files.newOutputStream(file)) {
			configuration.store(out, null);
		}
		String location = "--spring.config.location=file:" + file;
		List<Problem> problems = OfflineCheck.run(application(), location);
		Throwable failure = catchThrowable(() -> application().run(location, "--layered-config.enabled=false").close());
		assertThat(!problems.isEmpty()).as("%s: the check gave %s, and the start %s", change, problems, causes(failure))
			.isEqualTo(causes(failure).stream()
				.anyMatch((cause) -> FAILURES_TO_BIND.stream().anyMatch((type) -> type.isInstance(cause))));
	}

	private static Map<String, String> applicationYml() throws IOException {
		Map<String, String> values = new LinkedHashMap<>();
		((MapPropertySource) new YamlPropertySourceLoader().load("bookshop", new ClassPathResource("application.yml"))
			.get(0)).getSource().forEach((key, value) -> values.put(key, value.toString()));
		return values;
	}

	private static String change(Properties configuration, Set<String> all, SplittableRandom random) {
		List<String> keys = all.stream().filter((key) -> !PINNED.contains(key)).toList();
		String key = keys.get(random.nextInt(keys.size()));
		int kind = random.nextInt(6);
		if (kind == 0) {
			configuration.remove(key);
			return "removing " + key;
		}
		if (kind == 1) {
			int position = random.nextInt(key.length());
			String slip = key.substring(0, position) + "x" + key.substring(position);
			configuration.put(slip, configuration.remove(key));
			return "writing " + slip + " for " + key;
		}
		String value = VALUES.get(random.nextInt(VALUES.size()));
		configuration.put(key, value);
		return key + "=" + value;
	}

	private static SpringApplication application() {
		SpringApplication application = new SpringApplication(BookshopApplication.class);
		application.setRegisterShutdownHook(false);
		return application;
	}

	private static List<Throwable> causes(Throwable failure) {
		return Stream.iterate(failure, Objects::nonNull, Throwable::getCause).toList();
	}

}
