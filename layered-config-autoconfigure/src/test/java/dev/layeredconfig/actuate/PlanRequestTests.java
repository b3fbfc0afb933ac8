package dev.layeredconfig.actuate;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.core.env.Environment;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

@ParameterizedClass
@ValueSource(strings = { "servlet", "reactive" })
class PlanRequestTests {

	private static final String OBJECT = "{\"overrides\": {\"shop.name\": \"Café\"}}";

	private static final String STRING = "{\"overrides\": \"{\\\"shop.name\\\": \\\"Café\\\"}\"}";

	private static final HttpClient CLIENT = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

	@TempDir
	static Path dir;

	static Service service;

	@Parameter
	String stack;

	@BeforeParameterizedClassInvocation
	static void start(String stack) {
		service = Shop.in(dir)
			.start(Gateway.class, "--spring.main.web-application-type=" + stack,
					"--management.endpoint.layers.show-values=always",
					"--management.endpoint.layers.access=unrestricted", "--management.server.port=0",
					"--management.server.address=127.0.0.1", "--management.server.base-path=/ops");
	}

	@AfterParameterizedClassInvocation(injectArguments = false)
	static void stop() {
		service.close();
	}

	@ParameterizedTest
	@ValueSource(strings = { "/instances/7/actuator/layers/plan", "/actuator/layers/plan" })
	void applicationsOwnControllerGetsTheBodyAsItWasSent(String path) {
		assertThat(post("${local.server.port}" + path, OBJECT.getBytes(StandardCharsets.UTF_8), "").body())
			.isEqualTo(OBJECT);
	}

	@ParameterizedTest
	@CsvSource({ "UTF-8, ''", "UTF-16, ;charset=UTF-16", "ISO-8859-1, ;charset=ISO-8859-1", "ISO-8859-1, ''" })
	void objectIsDecodedLikeTheString(Charset charset, String parameter) {
		HttpResponse<String> object = plan(OBJECT.getBytes(charset), parameter);
		assertThat(object.statusCode()).isEqualTo(plan(STRING.getBytes(charset), parameter).statusCode());
		assertThat(object.body()).containsAnyOf("\"Café\"", "Bad Request");
	}

	@Test
	void objectMayFollowAByteOrderMark() {
		assertThat(plan(("\uFEFF" + OBJECT).getBytes(StandardCharsets.UTF_8), "").body()).contains("\"Café\"");
	}

	private static HttpResponse<String> plan(byte[] body, String parameter) {
		return post("${local.management.port}/ops/actuator/layers/plan", body, parameter);
	}

	private static HttpResponse<String> post(String portAndPath, byte[] body, String parameter) {
		HttpRequest request = HttpRequest
			.newBuilder(
					URI.create("http://127.0.0.1:" + service.bean(Environment.class).resolvePlaceholders(portAndPath)))
			.header("Content-Type", "application/json" + parameter)
			.POST(HttpRequest.BodyPublishers.ofByteArray(body))
			.build();
		return CLIENT.sendAsync(request, HttpResponse.BodyHandlers.ofString()).join();
	}

	@EnableAutoConfiguration
	@EnableConfigurationProperties(Shop.class)
	@RestController
	static class Gateway {

		@PostMapping({ "/instances/7/actuator/layers/plan", "/actuator/layers/plan" })
		String echo(@RequestBody String body) {
			return body;
		}

	}

}
