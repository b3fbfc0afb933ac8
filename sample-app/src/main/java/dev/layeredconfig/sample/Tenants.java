package dev.layeredconfig.sample;

import java.io.IOException;
import java.util.Map;
import java.util.TreeMap;

import dev.layeredconfig.ConfigScope;
import dev.layeredconfig.LayeredConfig;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

import org.springframework.stereotype.Component;
import org.springframework.web.filter.OncePerRequestFilter;

/**
 * Gives each tenant's requests that tenant's values. The header only picks from a fixed
 * list: a caller never supplies a key or a value.
 */
@Component
class Tenants extends OncePerRequestFilter {

	private static final Map<String, Map<String, ?>> OVERRIDES = Map.of("outlet",
			Map.of("shop.name", "Outlet", "shop.discount", 30), "staff", Map.of("shop.discount", 15));

	private final LayeredConfig config;

	Tenants(LayeredConfig config) {
		this.config = config;
	}

	@Override
	protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
			throws ServletException, IOException {
		String tenant = request.getHeader("X-Tenant");
		if (tenant == null) {
			chain.doFilter(request, response);
			return;
		}
		Map<String, ?> values = OVERRIDES.get(tenant);
		if (values == null) {
			response.setStatus(HttpServletResponse.SC_BAD_REQUEST);
			response.setContentType("text/plain");
			response.getWriter().println("Unknown X-Tenant; use one of " + new TreeMap<>(OVERRIDES).keySet());
			return;
		}
		try (ConfigScope scope = this.config.override(values)) {
			chain.doFilter(request, response);
		}
	}

}
