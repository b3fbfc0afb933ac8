package dev.layeredconfig.actuate;

import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.security.Principal;
import java.util.List;
import java.util.Map;

import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import javax.management.ObjectName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

import org.springframework.boot.actuate.endpoint.SanitizingFunction;
import org.springframework.context.annotation.Bean;

import static org.assertj.core.api.Assertions.assertThat;

class LayersAccessTests {

	@TempDir
	Path dir;

	@Test
	void byDefaultValuesAreHiddenAndNothingCanBeChanged() {
		try (Service service = Shop.in(this.dir).start(Shop.Application.class)) {
			service.file("live.yml", "shop.workers: plenty").config().reload();
			for (String type : List.of("application/json", "text/html")) {
				assertThat(service.get("layers", "Accept", type).text())
					.contains("shop.workers", "live.yml:1", "INVALID")
					.doesNotContain("Corner", "plenty", "EUR", "${shop.name}");
			}
			service.file("live.yml", "shop.workers: 5");
			for (String action : List.of("reload", "plan", "apply")) {
				assertThat(service.post("layers/" + action, Map.of()).status()).isEqualTo(404);
			}
			assertThat(service.config().get(Shop.class).workers()).isEqualTo(4);
		}
	}

	@Test
	void rolesAndTheApplicationsSanitizingFunctionsDecideWhoSeesWhat() {
		try (Service service = Shop.in(this.dir)
			.start(Guarded.class, "--management.endpoint.layers.show-values=when-authorized",
					"--management.endpoint.layers.roles=ops", "--management.endpoint.layers.access=unrestricted")) {
			assertThat(service.get("layers").text()).doesNotContain("Corner");
			assertThat(service.get("layers", "Role", "guest", "Accept", "text/html").text()).doesNotContain("Corner");
			assertThat(service.get("layers", "Role", "ops").text()).contains("Corner")
				.doesNotContain("EUR", "tiger-lily");
			Service.Reply plan = service.post("layers/plan", Map.of("overrides", "{\"shop.name\": \"Outlet\"}"));
			assertThat(plan.text()).contains("shop.name").doesNotContain("Corner");
			service.file("live.yml", "shop.workers: 5").config().reload();
			assertThat(service.post("layers/apply", Map.of("plan", plan.string("/plan"))).text())
				.contains("plan again");
		}
	}

	@Test
	void withoutAWebServerItIsServedOverJmx() throws Exception {
		try (Service service = Shop.in(this.dir)
			.start(Shop.Application.class, "--spring.main.web-application-type=none", "--spring.jmx.enabled=true",
					"--management.endpoints.jmx.exposure.include=layers", "--management.endpoints.jmx.domain=shop",
					"--management.endpoint.layers.show-values=when-authorized")) {
			ObjectName name = new ObjectName("shop:type=Endpoint,name=Layers");
			assertThat(ManagementFactory.getPlatformMBeanServer()
				.invoke(name, "layers", new Object[] { "shop" }, new String[] { "java.lang.String" })).asString()
				.contains(service.bean(Shop.class).name())
				.doesNotContain("tiger-lily");
			assertThat(ManagementFactory.getPlatformMBeanServer().getMBeanInfo(name).getOperations()).hasSize(1);
		}
	}

	static class Guarded extends Shop.Application {

		@Bean
		SanitizingFunction currency() {
			return SanitizingFunction.sanitizeValue().ifKeyEndsWith("currency");
		}

		@Bean
		Filter signIn() {
			return (request, response, chain) -> chain
				.doFilter(new HttpServletRequestWrapper((HttpServletRequest) request) {

					@Override
					public Principal getUserPrincipal() {
						return (getHeader("Role") != null) ? () -> "someone" : null;
					}

					@Override
					public boolean isUserInRole(String role) {
						return role.equals(getHeader("Role"));
					}

				}, response);
		}

	}

}
