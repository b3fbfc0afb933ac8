package dev.layeredconfig.actuate;

import java.util.Map;

import org.jspecify.annotations.Nullable;

import org.springframework.boot.actuate.endpoint.SecurityContext;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.actuate.endpoint.annotation.Selector;
import org.springframework.boot.actuate.endpoint.annotation.WriteOperation;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;
import org.springframework.boot.actuate.endpoint.web.annotation.EndpointWebExtension;
import org.springframework.context.annotation.ImportRuntimeHints;

/** Adds the caller's roles, status codes and the page to the endpoint. */
@EndpointWebExtension(endpoint = LayersEndpoint.class)
@ImportRuntimeHints(LayersPage.PageRuntimeHintsRegistrar.class)
final class LayersWebExtension {

	private final LayersEndpoint endpoint;

	LayersWebExtension(LayersEndpoint endpoint) {
		this.endpoint = endpoint;
	}

	@ReadOperation
	public Map<String, Object> layers(SecurityContext caller, @Nullable String key) {
		return this.endpoint.describe(key, this.endpoint.disclosureTo(caller));
	}

	@ReadOperation(produces = "text/html;charset=UTF-8")
	public String page(SecurityContext caller, @Nullable String key) {
		return LayersPage.of(this.endpoint.describeForPage(key, this.endpoint.disclosureTo(caller)));
	}

	@WriteOperation
	public WebEndpointResponse<Map<String, Object>> act(SecurityContext caller, @Selector String action,
			@Nullable String overrides, @Nullable String plan) {
		WriteOperations.Answer answer = this.endpoint.actions()
			.run(action, overrides, plan, this.endpoint.disclosureTo(caller));
		return new WebEndpointResponse<>(answer.body(), answer.status());
	}

}
