package dev.layeredconfig.aws.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;

import dev.layeredconfig.aws.internal.FakeAws.Call;
import dev.layeredconfig.aws.internal.FakeAws.Refusal;

/**
 * Parameter Store's documented limits, paging and errors.
 */
final class FakeParameters {

	final Set<String> forbidden = ConcurrentHashMap.newKeySet();

	private final Map<String, Stored> parameters = new ConcurrentSkipListMap<>();

	FakeParameters(FakeAws aws) {
		aws.operations.put("ssm:GetParameter", this::single);
		aws.operations.put("ssm:GetParameters", this::batch);
		aws.operations.put("ssm:GetParametersByPath", this::byPath);
	}

	void put(String name, String type, String... versions) {
		this.parameters.put(name, new Stored(type, List.of(versions)));
	}

	private Map<String, Object> read(Call call, String id) {
		String home = "arn:aws:ssm:" + call.region() + ":" + FakeAws.ACCOUNT + ":parameter";
		String[] parts = id.replace(home, "").split(":");
		if (this.forbidden.contains(parts[0])) {
			throw Refusal.denied(call.action());
		}
		Stored stored = this.parameters.get(parts[0]);
		if (stored == null) {
			return null;
		}
		int version = stored.versions().size();
		if (parts.length > 1) {
			version = parts[1].equals("first") ? 1 : Integer.parseInt(parts[1]);
		}
		if (version > stored.versions().size()) {
			return null;
		}
		boolean sealed = stored.type().equals("SecureString") && !call.body().path("WithDecryption").asBoolean(false);
		Map<String, Object> parameter = new HashMap<>(Map.of("Name", parts[0], "ARN", home + parts[0], "Type",
				stored.type(), "Version", version, "Value", sealed ? "AQICAH" : stored.versions().get(version - 1)));
		if (parts.length > 1) {
			parameter.put("Selector", ":" + parts[1]);
		}
		return parameter;
	}

	private Object single(Call call) {
		Map<String, Object> parameter = read(call, call.text("Name"));
		if (parameter == null) {
			throw new Refusal(400, "ParameterNotFound", "");
		}
		return Map.of("Parameter", parameter);
	}

	private Object batch(Call call) {
		List<String> ids = call.list("Names", 10);
		return Map.of("Parameters", ids.stream().sorted().map((id) -> read(call, id)).filter(Objects::nonNull).toList(),
				"InvalidParameters", ids.stream().filter((id) -> read(call, id) == null).toList());
	}

	private Object byPath(Call call) {
		String path = call.text("Path");
		boolean recursive = call.body().path("Recursive").asBoolean(false);
		List<Map<String, Object>> all = this.parameters.keySet()
			.stream()
			.filter((name) -> name.startsWith(path) && (recursive || name.indexOf('/', path.length()) < 0))
			.map((name) -> read(call, name))
			.toList();
		return FakeSecrets.page(call, "Parameters", all, 10);
	}

	private record Stored(String type, List<String> versions) {
	}

}
