package dev.layeredconfig.scenario;

import java.io.File;
import java.lang.reflect.RecordComponent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

import dev.layeredconfig.Explanation;
import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.Secret;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.Binder;

/**
 * What a user can see of an application's configuration on this thread, copied into text.
 * It does not rely on any {@code equals}, and a later change to a map or file cannot
 * alter it. Each map is by key.
 *
 * @param values the records' components, with the order of each collection
 * @param environment the answers of the {@code Environment}, and a JavaBean bound from it
 * @param secrecy whether {@code explain} says that the key is secret
 * @param winners the layer and value that {@code explain} gives
 * @param leaks the explanations that show a secret's text
 */
record ConfigObservation(Map<String, String> values, Map<String, String> environment, Map<String, String> secrecy,
		Map<String, String> winners, List<String> leaks) {

	/** The keys whose values are paths of temporary files. */
	static final List<String> FILE_KEYS = List.of("client.cert", "client.stored", "client.authority");

	private static final Set<String> KEYS = ReloadEdits.keys();

	static ConfigObservation of(App app) {
		LayeredConfig config = app.config();
		ConfigObservation seen = new ConfigObservation(new TreeMap<>(), environment(app), new TreeMap<>(),
				new TreeMap<>(), new ArrayList<>());
		ReloadTypes.RECORDS.forEach((type) -> seen.values.putAll(values(config.get(type))));
		for (String key : KEYS) {
			Explanation explanation = config.explain(key);
			Explanation.Candidate winner = explanation.winner();
			seen.secrecy.put(key, String.valueOf(explanation.secret()));
			seen.winners.put(key, (winner == null) ? "nothing"
					: (FILE_KEYS.contains(key) ? "a path" : winner.value()) + " from " + winner.layer());
			if (explanation.toString().contains(ReloadInputs.SECRET)) {
				seen.leaks.add(explanation.toString());
			}
		}
		return seen;
	}

	static String prefix(Class<?> type) {
		return type.getAnnotation(ConfigurationProperties.class).value();
	}

	static boolean isFixed(String key) {
		return key.equals("shop.port") || key.equals("client.authority") || key.endsWith(".url");
	}

	static Map<String, String> values(Object properties) {
		Map<String, String> values = new TreeMap<>();
		describe(prefix(properties.getClass()), properties, values);
		return values;
	}

	/** Gives the beans that were injected at start-up. */
	static Map<String, String> beans(App app) {
		Map<String, String> values = values(app.bean(ReloadTypes.Mail.class));
		ReloadTypes.RECORDS.forEach((type) -> values.putAll(values(app.bean(type))));
		return values;
	}

	static Map<String, String> environment(App app) {
		Map<String, String> answers = new TreeMap<>();
		for (String key : KEYS) {
			answers.put(key, answer(() -> {
				String value = app.get(key);
				return (value != null && FILE_KEYS.contains(key)) ? contents(Path.of(value)) : value;
			}));
		}
		answers.put("mail", answer(
				() -> values(Binder.get(app.context.getEnvironment()).bindOrCreate("mail", ReloadTypes.Mail.class))));
		return answers;
	}

	/** An unresolved placeholder makes the {@code Environment} throw. */
	private static String answer(Supplier<?> question) {
		try {
			return String.valueOf(question.get());
		}
		catch (RuntimeException ex) {
			return "throws " + ex.getClass().getSimpleName();
		}
	}

	/** Gives the files that {@code to-file} wrote, and any that lie beside them. */
	static Map<String, String> files(App app) {
		Map<String, String> files = new TreeMap<>();
		for (String key : FILE_KEYS) {
			Path file = Path.of(app.get(key));
			files.put(key, file.toString());
			for (File each : file.getParent().toFile().listFiles(File::isFile)) {
				files.put(each.toString(), contents(each.toPath()));
			}
		}
		return files;
	}

	@SuppressWarnings("unchecked")
	private static void describe(String key, Object value, Map<String, String> values) {
		if (value instanceof Record) {
			for (RecordComponent component : value.getClass().getRecordComponents()) {
				describe(key + "." + component.getName(), App.io(() -> component.getAccessor().invoke(value)), values);
			}
		}
		else if (value instanceof Map<?, ?> map) {
			values.put(key, "keys " + map.keySet());
			map.forEach((name, entry) -> describe(key + "." + name, entry, values));
		}
		else if (value instanceof Collection<?> elements) {
			values.put(key, elements.size() + " elements");
			int index = 0;
			for (Object element : elements) {
				describe(key + "[" + index++ + "]", element, values);
			}
		}
		else if (value instanceof ReloadTypes.Mail mail) {
			describe(key, mail.values(), values);
		}
		else if (value instanceof Secret secret) {
			values.put(key, secret.reveal());
		}
		else if (value instanceof Path file) {
			values.put(key, contents(file));
		}
		else if (value instanceof UnaryOperator<?> function) {
			values.put(key, ((UnaryOperator<String>) function).apply("aB"));
		}
		else {
			values.put(key, String.valueOf(value));
		}
	}

	private static String contents(Path file) {
		return Files.exists(file) ? "a file with " + App.io(() -> Files.readString(file)) : "no such file";
	}

	/** Gives a line for each key whose text differs. */
	static List<String> differences(String what, Map<String, String> actual, Map<String, String> expected,
			Predicate<String> compared) {
		return Stream.concat(actual.keySet().stream(), expected.keySet().stream())
			.distinct()
			.filter(compared)
			.filter((key) -> !Objects.equals(actual.get(key), expected.get(key)))
			.map((key) -> "%s %s is <%s>, expected <%s>".formatted(what, key, actual.get(key), expected.get(key)))
			.toList();
	}

	static List<String> differences(String what, Map<String, String> actual, Map<String, String> expected) {
		return differences(what, actual, expected, (key) -> true);
	}

	boolean isSecret(String key) {
		return Boolean.parseBoolean(this.secrecy.get(key));
	}

	List<String> differencesFrom(ConfigObservation expected, Predicate<String> compared) {
		List<String> lines = new ArrayList<>(differences("the value of", this.values, expected.values, compared));
		lines.addAll(differences("the Environment's", this.environment, expected.environment, compared));
		lines.addAll(differences("the secrecy of", this.secrecy, expected.secrecy, compared));
		lines.addAll(differences("the winner of", this.winners, expected.winners, compared));
		return lines;
	}

	List<String> differencesFrom(ConfigObservation expected) {
		return differencesFrom(expected, (key) -> true);
	}

}
