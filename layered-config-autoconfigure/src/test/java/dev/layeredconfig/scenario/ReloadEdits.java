package dev.layeredconfig.scenario;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.LongStream;
import java.util.stream.Stream;

import dev.layeredconfig.scenario.ReloadInputs.Place;

/** Makes random edits to {@link ReloadInputs}, a few of them invalid. */
final class ReloadEdits {

	private static final List<String> ENTRIES = List.of("east", "west", "north");

	private static final List<Place> DOCUMENTS = List.of(Place.APPLICATION_YML, Place.YAML_LAYER,
			Place.PROPERTIES_LAYER);

	private static final List<Place> KEYED = List.of(Place.APPLICATION_YML, Place.YAML_LAYER, Place.PROPERTIES_LAYER,
			Place.DOTENV, Place.DIR, Place.SYSTEM_PROPERTIES);

	private static final List<Place> VARIABLES = List.of(Place.DOTENV, Place.DIR, Place.PREFIXED_DIR);

	/** A {@code #} in a value stands for a random number. */
	private static final List<Setting> SETTINGS = List.of(
			new Setting("shop.name", KEYED, "name#|name#|${mem@text}", " "),
			new Setting("shop.banner", KEYED, "hi ${shop.name}|x-${mem@text}|${shop.login.word:no}|plain#", "${unset}"),
			new Setting("shop.workers", KEYED, "#|#|${mem@number}", "65|many"),
			new Setting("shop.threads", KEYED, "#|${mem@number}", "65"),
			new Setting("shop.timeout", KEYED, "#s|#ms", "soon"), new Setting("shop.port", KEYED, "80#", "junk"),
			new Setting("shop.sale.currency", KEYED, "EUR|USD", "GBP"),
			new Setting("shop.sale.ends", KEYED, "2030-01-1#|1#.2.2031", "never"),
			new Setting("shop.sale.slug", KEYED, "{StringUtils}capitalize|{StringUtils}uncapitalize", "nothing"),
			new Setting("shop.login.user", KEYED, "user#", ""), new Setting("DB_USER", VARIABLES, "alias#", ""),
			new Setting("shop.login.word", KEYED, "hush-word#|${mem@text}", "${mem@absent}"),
			new Setting("DB_WORD", List.of(Place.DIR, Place.PREFIXED_DIR), "hush-alias#", ""),
			new Setting("shop.login.seal", DOCUMENTS, "${mem@text}", "forged"),
			new Setting("shop.tls.enabled", KEYED, "true|false", "maybe"),
			new Setting("shop.tls.store", KEYED, "store#", ""),
			new Setting("shop.tags", KEYED, "a,b,c|c,b,a|b,a,c|a,b", ""),
			new Setting("shop.replicas.east.tls", KEYED, "true|false", "maybe"),
			new Setting("shop.routes.west.target", KEYED, "target#", ""),
			new Setting("shop.wrokers", DOCUMENTS, "", "1"), new Setting("client.tenant", KEYED, "tenant#", ""),
			new Setting("client.label", KEYED, "label#", ""), new Setting("client.hosts", KEYED, "x,y|y,x|x,y,z", ""),
			new Setting("client.headers.north", KEYED, "header#|${mem@text}", ""),
			new Setting("mail.port", KEYED, "2#|${mem@number}", "junk"),
			new Setting("mail.host", KEYED, "host#|${mem@text}", ""), new Setting("mail.word", KEYED, "hush-mail#", ""),
			new Setting("mail.copies", KEYED, "p,q|q,p", ""));

	private final Random random;

	private final ReloadInputs inputs;

	ReloadEdits(long seed, ReloadInputs inputs) {
		// Random's first numbers are much alike for neighbouring seeds.
		this.random = new Random(new Random(seed).nextLong());
		this.inputs = inputs;
	}

	/** Gives the seeds to run. See {@link ReloadOracleTests} for the properties. */
	static LongStream seeds(int byDefault) {
		Long only = Long.getLong("oracle.seed");
		return (only != null) ? LongStream.of(only)
				: LongStream.rangeClosed(1, Integer.getInteger("oracle.seeds", byDefault));
	}

	/** Gives every key that an edit may set or affect. */
	static Set<String> keys() {
		Set<String> keys = new TreeSet<>(List.of("client.cert", "client.stored", "client.authority", "vault.db-word"));
		SETTINGS.forEach((setting) -> keys.add(setting.key()));
		for (int i = 0; i < ENTRIES.size(); i++) {
			String entry = ENTRIES.get(i);
			for (String component : List.of("url", "tls", "pool", "size")) {
				keys.add("shop.dbs[" + i + "]." + component);
				keys.add("shop.replicas." + entry + "." + component);
			}
			keys.addAll(List.of("shop.routes." + entry + ".target", "shop.routes." + entry + ".timeout",
					"client.headers." + entry));
		}
		return keys;
	}

	boolean oneIn(int times) {
		return this.random.nextInt(times) == 0;
	}

	/** Makes one edit, and describes it. */
	String edit() {
		return switch (this.random.nextInt(16)) {
			case 0, 1 -> remove();
			case 2, 3 -> editList();
			case 4, 5 -> editMapEntry();
			case 6 -> reorder();
			case 7 -> editCertificate();
			case 8 -> editSecret();
			case 9 -> editLayers();
			default -> set(pick(SETTINGS));
		};
	}

	/** Gives one plain value of a record, for a scope or an explicit call. */
	Map.Entry<String, String> override(String prefix) {
		Setting setting = pick(SETTINGS.stream()
			.filter((each) -> each.key().startsWith(prefix + ".") && !ConfigObservation.isFixed(each.key()))
			.toList());
		String value = value(setting);
		return value.contains("${") ? override(prefix) : Map.entry(setting.key(), value);
	}

	private String set(Setting setting) {
		Place place = pick(setting.places());
		String key = (place != Place.DOTENV) ? setting.key() : setting.key().toUpperCase(Locale.ROOT).replace('.', '_');
		return put(place, key, value(setting));
	}

	private String value(Setting setting) {
		boolean invalid = setting.valid().isEmpty() || (!setting.invalid().isEmpty() && oneIn(7));
		return oneOf(invalid ? setting.invalid() : setting.valid()).replace("{StringUtils}",
				"org.springframework.util.StringUtils#");
	}

	private String remove() {
		Place place = pick(Stream.concat(KEYED.stream(), Stream.of(Place.PREFIXED_DIR))
			.filter((each) -> !this.inputs.at(each).isEmpty())
			.toList());
		String key = pick(List.copyOf(this.inputs.at(place).keySet()));
		boolean stays = key.startsWith("layered-config") || ConfigObservation.FILE_KEYS.contains(key);
		return stays ? edit() : remove(place, key);
	}

	private String editList() {
		Place place = oneIn(4) ? pick(DOCUMENTS) : Place.APPLICATION_YML;
		List<Object> list = new ArrayList<>((List<?>) this.inputs.at(place).getOrDefault("shop.dbs", List.of()));
		int index = this.random.nextInt(Math.min(list.size() + 1, ENTRIES.size()));
		if (index == list.size()) {
			list.add(db());
		}
		else {
			switch (this.random.nextInt(4)) {
				case 0 -> list.remove(index);
				case 1 -> Collections.reverse(list);
				case 2 -> list.set(index, withNewUrl(list.get(index)));
				default -> list.set(index, db());
			}
		}
		return put(place, "shop.dbs", List.copyOf(list));
	}

	private String editMapEntry() {
		Place place = oneIn(4) ? pick(DOCUMENTS) : Place.APPLICATION_YML;
		String map = pick(List.of("shop.replicas.", "shop.routes.", "client.headers."));
		String key = map + pick(ENTRIES);
		if (this.inputs.at(place).containsKey(key) && oneIn(2)) {
			return remove(place, key);
		}
		return put(place, key, switch (map) {
			case "shop.replicas." -> db();
			case "shop.routes." -> oneIn(2) ? Map.of("target", oneOf("target#"))
					: new TreeMap<>(Map.of("target", oneOf("target#"), "timeout", oneOf("#s")));
			default -> oneOf("header#");
		});
	}

	private Map<String, String> db() {
		return new TreeMap<>(Map.of("url", oneOf("url#"), "tls", oneOf("true|false"), oneOf("pool|pool|size"),
				oneIn(10) ? "51" : oneOf("2#")));
	}

	private Map<Object, Object> withNewUrl(Object db) {
		Map<Object, Object> changed = new TreeMap<>((Map<?, ?>) db);
		changed.put("url", oneOf("moved#"));
		return changed;
	}

	private String reorder() {
		Place place = oneIn(3) ? pick(DOCUMENTS) : Place.APPLICATION_YML;
		Map<String, Object> entries = this.inputs.at(place);
		List<String> keys = new ArrayList<>(entries.keySet());
		Collections.shuffle(keys, this.random);
		keys.forEach((key) -> entries.put(key, entries.remove(key)));
		return place + ": reorder to " + keys;
	}

	private String editCertificate() {
		String name = oneOf("cert.txt|authority.txt|cert");
		return put(name.endsWith(".txt") ? Place.FILES : Place.STORE, name,
				oneOf(oneIn(4) ? "hush-garbage#" : "BEGIN hush-cert#"));
	}

	private String editSecret() {
		return switch (this.random.nextInt(8)) {
			case 0 -> put(Place.STORE, oneOf("text|number|cert"), ReloadInputs.DENIED);
			case 1, 2 -> put(Place.STORE, "number", oneOf("1#|1#|hush-junk#"));
			case 3, 4 -> put(Place.STORE, "text", oneOf("hush-text#"));
			default -> put(Place.PREFIXED_DIR, "DB_WORD", oneOf("hush-alias#"));
		};
	}

	private String editLayers() {
		if (oneIn(3)) {
			return put(pick(List.of(Place.APPLICATION_YML, Place.YAML_LAYER)), ReloadInputs.BROKEN, "");
		}
		List<String> layers = new ArrayList<>(ReloadInputs.LAYERS);
		Collections.shuffle(layers, this.random);
		return put(Place.APPLICATION_YML, "layered-config.layers",
				String.join(",", layers.subList(oneIn(3) ? 1 : 0, layers.size())));
	}

	private String put(Place place, String key, Object value) {
		this.inputs.at(place).put(key, value);
		return place + ": " + key + " = " + value;
	}

	private String remove(Place place, String key) {
		this.inputs.at(place).remove(key);
		return place + ": remove " + key;
	}

	private String oneOf(String choices) {
		return pick(List.of(choices.split("\\|"))).replace("#", String.valueOf(1 + this.random.nextInt(9)));
	}

	private <T> T pick(List<T> choices) {
		return choices.get(this.random.nextInt(choices.size()));
	}

	/** A key, where it may be set, and its values, separated by {@code |}. */
	private record Setting(String key, List<Place> places, String valid, String invalid) {
	}

}
