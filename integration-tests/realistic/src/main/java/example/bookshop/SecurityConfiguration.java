package example.bookshop;

import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;

/** Opens the shop to all, and the actuator to operators. */
@Configuration(proxyBeanMethods = false)
class SecurityConfiguration {

	@Bean
	SecurityFilterChain securityFilterChain(HttpSecurity http) {
		http.authorizeHttpRequests((requests) -> {
			requests.requestMatchers("/actuator/health/**").permitAll();
			requests.requestMatchers("/actuator/**").hasRole("OPERATOR");
			requests.anyRequest().permitAll();
		});
		http.csrf((csrf) -> csrf.ignoringRequestMatchers("/actuator/**"));
		return http.httpBasic(Customizer.withDefaults()).build();
	}

}
