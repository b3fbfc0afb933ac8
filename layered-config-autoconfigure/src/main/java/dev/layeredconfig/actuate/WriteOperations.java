package dev.layeredconfig.actuate;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;

import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.Plan;
import dev.layeredconfig.Reload;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.json.JsonFactory;

import org.springframework.boot.actuate.endpoint.OperationResponseBody;

/**
 * The endpoint's write operations. Plans stay here and callers get an id, so what is
 * applied is what was shown, on the instance and the revision that it was made for.
 */
final class WriteOperations {

	private static final int KEPT_PLANS = 32;

	private static final int OK = 200;

	private static final int BAD_REQUEST = 400;

	private static final int NOT_FOUND = 404;

	private static final int CONFLICT = 409;

	private static final String FORM = "overrides must be one flat JSON object, "
			+ "with a key such as hosts[0] for each element of a list, and null to remove an override";

	private final LayeredConfig config;

	private final Map<String, Plan> plans = new LinkedHashMap<>();

	WriteOperations(LayeredConfig config) {
		this.config = config;
	}

	Answer run(String action, @Nullable String overrides, @Nullable String plan, Disclosure disclosure) {
		return switch (action) {
			case "reload" -> outcome(this.config.reload(), disclosure);
			case "plan" -> plan(overrides, disclosure);
			case "apply" -> apply(plan, disclosure);
			default -> error(NOT_FOUND, "no such action; use reload, plan or apply");
		};
	}

	private Answer plan(@Nullable String overrides, Disclosure disclosure) {
		Map<String, @Nullable String> desired = (overrides != null) ? parse(overrides) : null;
		if (desired == null) {
			return error(BAD_REQUEST, FORM);
		}
		Plan plan = this.config.plan(desired);
		Map<String, Object> body = object("changes", plan.changes().stream().map(disclosure::of).toList(), "problems",
				disclosure.of(plan.problems()));
		if (!plan.problems().isEmpty()) {
			return new Answer(CONFLICT, body);
		}
		body.put("plan", keep(plan));
		return new Answer(OK, body);
	}

	private Answer apply(@Nullable String id, Disclosure disclosure) {
		if (id == null) {
			return error(BAD_REQUEST, "plan is missing; pass the id that the plan action gave");
		}
		Plan plan = kept(id);
		return (plan != null) ? outcome(this.config.apply(plan), disclosure)
				: error(NOT_FOUND, "this instance has no such plan; plan again, and apply on the same instance");
	}

	private synchronized String keep(Plan plan) {
		if (this.plans.size() == KEPT_PLANS) {
			this.plans.remove(this.plans.keySet().iterator().next());
		}
		String id = UUID.randomUUID().toString();
		this.plans.put(id, plan);
		return id;
	}

	private synchronized @Nullable Plan kept(String id) {
		return this.plans.get(id);
	}

	/** Boot gives operations only text, so the object comes as a string. */
	private static @Nullable Map<String, @Nullable String> parse(String text) {
		Map<String, @Nullable String> values = new LinkedHashMap<>();
		try (JsonParser json = new JsonFactory().createParser(ObjectReadContext.empty(), text)) {
			if (json.nextToken() != JsonToken.START_OBJECT) {
				return null;
			}
			for (String key = json.nextName(); key != null; key = json.nextName()) {
				JsonToken token = json.nextToken();
				if (!token.isScalarValue()) {
					return null;
				}
				values.put(key, (token != JsonToken.VALUE_NULL) ? json.getString() : null);
			}
			return (json.nextToken() == null) ? values : null;
		}
		catch (JacksonException ex) {
			// Its message quotes the text, which may hold a secret.
			return null;
		}
	}

	private static Answer outcome(Reload reload, Disclosure disclosure) {
		return new Answer(reload.applied() ? OK : CONFLICT,
				object("applied", reload.applied(), "changedKeys", List.copyOf(reload.changedKeys()), "needsRestart",
						List.copyOf(reload.needsRestart()), "problems", disclosure.of(reload.problems()),
						"followerFailures", disclosure.of(reload.followerFailures())));
	}

	private static Answer error(int status, String message) {
		return new Answer(status, object("error", message));
	}

	/** Makes an ordered map that the application's own JSON settings do not reshape. */
	static Map<String, Object> object(Object... namesAndValues) {
		Map<String, Object> object = new LinkedHashMap<>();
		for (int i = 0; i < namesAndValues.length; i += 2) {
			object.put(namesAndValues[i].toString(), namesAndValues[i + 1]);
		}
		return OperationResponseBody.of(object);
	}

	record Answer(int status, Map<String, Object> body) {
	}

}
