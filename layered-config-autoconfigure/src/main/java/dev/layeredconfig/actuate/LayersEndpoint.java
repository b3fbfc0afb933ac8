package dev.layeredconfig.actuate;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

import dev.layeredconfig.Explanation;
import dev.layeredconfig.internal.application.ApplicationConfig;
import dev.layeredconfig.internal.audit.AuditFindings;
import dev.layeredconfig.internal.pipeline.KeyChecks;
import dev.layeredconfig.internal.reload.ReloadStatus;
import dev.layeredconfig.internal.report.Explainer;
import dev.layeredconfig.internal.report.KeyDescriptions;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.actuate.endpoint.Access;
import org.springframework.boot.actuate.endpoint.EndpointId;
import org.springframework.boot.actuate.endpoint.OperationResponseBody;
import org.springframework.boot.actuate.endpoint.Sanitizer;
import org.springframework.boot.actuate.endpoint.SecurityContext;
import org.springframework.boot.actuate.endpoint.Show;
import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.actuate.endpoint.annotation.Selector;
import org.springframework.boot.actuate.endpoint.annotation.WriteOperation;

/** Explains every key, and where access is granted reloads, plans and applies. */
@Endpoint(id = "layers", defaultAccess = Access.READ_ONLY)
final class LayersEndpoint {

	static final EndpointId ID = EndpointId.of("layers");

	private final ApplicationConfig config;

	private final Show showValues;

	private final Set<String> roles;

	private final Sanitizer sanitizer;

	private final WriteOperations actions;

	LayersEndpoint(ApplicationConfig config, Show showValues, Set<String> roles, Sanitizer sanitizer) {
		this.config = config;
		this.showValues = showValues;
		this.roles = roles;
		this.sanitizer = sanitizer;
		this.actions = new WriteOperations(config);
	}

	@ReadOperation
	public Map<String, Object> layers(@Nullable String key) {
		return describe(key, overJmx());
	}

	@WriteOperation
	public Map<String, Object> act(@Selector String action, @Nullable String overrides, @Nullable String plan) {
		return this.actions.run(action, overrides, plan, overJmx()).body();
	}

	/** Boot counts whoever reached JMX as authorized. */
	private Disclosure overJmx() {
		return new Disclosure(this.showValues.isShown(true), this.sanitizer);
	}

	Disclosure disclosureTo(SecurityContext caller) {
		return new Disclosure(this.showValues.isShown(caller, this.roles), this.sanitizer);
	}

	WriteOperations actions() {
		return this.actions;
	}

	/** Adds what only the page shows: a description of each key, in the keys' order. */
	Map<String, Object> describeForPage(@Nullable String key, Disclosure disclosure) {
		Explainer explainer = this.config.explainer();
		List<Explanation> keys = explainer.explainAll((key != null) ? key : "");
		KeyDescriptions descriptions = new KeyDescriptions(this.config.manual(), this.config.generation().types());
		Map<String, Object> result = describe(explainer, keys, disclosure);
		result.put("about", keys.stream().map((each) -> disclosure.of(each.key(), descriptions.of(each))).toList());
		return result;
	}

	Map<String, Object> describe(@Nullable String key, Disclosure disclosure) {
		Explainer explainer = this.config.explainer();
		return OperationResponseBody
			.of(describe(explainer, explainer.explainAll((key != null) ? key : ""), disclosure));
	}

	private Map<String, Object> describe(Explainer explainer, List<Explanation> keys, Disclosure disclosure) {
		ReloadStatus status = this.config.status();
		Map<String, Object> result = new LinkedHashMap<>();
		result.put("revision", this.config.current().revision());
		result.put("loaded", status.loaded().toString());
		result.put("valuesShown", disclosure.valuesShown());
		if (status.attempted() != null) {
			result.put("lastReload", WriteOperations.object("time", status.attempted().toString(), "applied",
					status.problems().isEmpty(), "problems", disclosure.of(status.problems())));
		}
		result.put("needsRestart", List.copyOf(this.config.needsRestart()));
		AuditFindings findings = KeyChecks.findings(this.config.current().get(), List.of(),
				this.config.current().warnings());
		result.put("warnings", findings.warnings().stream().map(disclosure::of).toList());
		result.put("notes", findings.notes().stream().map(disclosure::of).toList());
		result.put("followerFailures", disclosure.of(this.config.followerFailures()));
		result.put("leases", LeaseStatus.of(this.config));
		result.put("layers", explainer.layers());
		result.put("keys", keys.stream().map(disclosure::of).toList());
		return result;
	}

}
