package dev.layeredconfig.integration;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;

import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

import org.springframework.context.ConfigurableApplicationContext;

import static dev.layeredconfig.integration.Site.io;
import static org.assertj.core.api.Assertions.assertThat;

/** A client of an application on a loopback port. */
public record Http(int port) {

	private static final HttpClient CLIENT = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

	public static Http of(ConfigurableApplicationContext context) {
		return new Http(context.getEnvironment().getRequiredProperty("local.server.port", Integer.class));
	}

	public HttpResponse<String> get(String path) {
		return send(request(path).GET());
	}

	public JsonNode json(String path) {
		HttpResponse<String> response = get(path);
		assertThat(response.statusCode()).as("the status of %s", path).isEqualTo(200);
		return JsonMapper.shared().readTree(response.body());
	}

	public String page(String path) {
		return send(request(path).header("Accept", "text/html")).body();
	}

	public HttpResponse<String> post(String path) {
		return send(request(path).header("Content-Type", "application/json").POST(HttpRequest.BodyPublishers.noBody()));
	}

	/** Gives the live value that the shop serves. */
	public int workers() {
		return json("/shop").get("workers").asInt();
	}

	public String fingerprint() {
		return json("/actuator/info").required("layeredConfig").required("fingerprint").asString();
	}

	private HttpRequest.Builder request(String path) {
		return HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + this.port + path)).timeout(Site.PATIENCE);
	}

	private static HttpResponse<String> send(HttpRequest.Builder request) {
		return io(() -> CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofString()));
	}

}
