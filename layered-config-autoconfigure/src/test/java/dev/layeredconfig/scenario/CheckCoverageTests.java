package dev.layeredconfig.scenario;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

import dev.layeredconfig.annotation.OneOf;
import dev.layeredconfig.annotation.Strict;
import jakarta.validation.Constraint;
import jakarta.validation.ConstraintValidator;
import jakarta.validation.ConstraintValidatorContext;
import jakarta.validation.Payload;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.autoconfigure.ssl.SslAutoConfiguration;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.Environment;
import org.springframework.validation.annotation.Validated;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatException;

/** A check finds what stops the start, shows no secret and creates no bean. */
class CheckCoverageTests {

	@RegisterExtension
	final App app = new App();

	@Test
	void privateKeyWithoutItsArmourIsNotPrinted() {
		this.app.with(Ssl.class).yaml("""
				spring.ssl.bundle.pem.web.keystore:
				  certificate: classpath:pem/throw-away.crt
				  private-key: MIIEvQIBADANBgkqhkiG9w0BAQEFAASC
				""");
		assertThat(Printed.by(this.app, "command=explain").out()).contains("private-key").doesNotContain("MIIEvQ");
		Printed check = Printed.by(this.app, "command=check");
		assertThat(check.out() + check.err()).contains("does not load").doesNotContain("MIIEvQ");
	}

	@Test
	void nestedObjectOfAnInjectedClassIsDemandedItsValues() {
		this.app.with(Mail.class).yaml("a: b");
		assertThat(this.app.problems()).containsExactly("mail.login.user MISSING");
		assertThat(this.app.check()).containsExactly("mail.login.user MISSING");
	}

	@Test
	void listThatABeanMethodReturnsIsCheckedByItsElementType() {
		this.app.with(Routes.class).yaml("routes: [ { port: x } ]");
		assertThatException().isThrownBy(() -> this.app.start("--layered-config.enabled=false"));
		assertThat(this.app.check()).containsExactly("routes[0].port INVALID");
	}

	@Test
	void defaultThatDoesNotConvertIsAProblem() {
		this.app.with(EmptyDefault.class).yaml("a: b");
		assertThatException().isThrownBy(() -> this.app.start("--layered-config.enabled=false"));
		assertThat(this.app.check()).isNotEmpty();
	}

	@Test
	void annotationOnAnInterfacesGetterIsAppliedOrRefused() {
		assertThat(this.app.with(Engine.class).yaml("engine.mode: other").problems()).isNotEmpty();
	}

	@Test
	void annotationForAPropertyIsRefusedOnABeanMethod() {
		assertThat(this.app.with(Misplaced.class).yaml("login.user: other").problems()).isNotEmpty();
	}

	@Test
	void checkCreatesNoBeanForAConstraintOfAJavaBean() {
		Directory.made.set(0);
		this.app.with(Directory.class, Owner.class).yaml("owner.name: a");
		assertThat(this.app.check()).isEmpty();
		assertThat(Directory.made).hasValue(0);
	}

	@ImportAutoConfiguration(SslAutoConfiguration.class)
	static class Ssl {

	}

	@Strict
	@ConfigurationProperties("mail")
	static class Mail {

		@Autowired
		Environment environment;

		final Login login = new Login();

		Login getLogin() {
			return this.login;
		}

	}

	static class Login {

		String user;

		void setUser(String user) {
			this.user = user;
		}

	}

	static class Routes {

		@Bean
		@ConfigurationProperties("routes")
		List<Route> routeList() {
			return new ArrayList<>();
		}

	}

	record Route(int port) {
	}

	record EmptyDefault(@Value("${port:}") int port) {
	}

	interface HasMode {

		@OneOf({ "fast", "safe" })
		String getMode();

	}

	@ConfigurationProperties("engine")
	static class Engine implements HasMode {

		String mode;

		@Override
		public String getMode() {
			return this.mode;
		}

		void setMode(String mode) {
			this.mode = mode;
		}

	}

	static class Misplaced {

		@Bean
		@OneOf("admin")
		@ConfigurationProperties("login")
		Login login() {
			return new Login();
		}

	}

	static class Directory {

		static final AtomicInteger made = new AtomicInteger();

		Directory() {
			made.incrementAndGet();
		}

	}

	@Target(ElementType.FIELD)
	@Retention(RetentionPolicy.RUNTIME)
	@Constraint(validatedBy = ListedValidator.class)
	@interface Listed {

		String message() default "is not listed";

		Class<?>[] groups() default {};

		Class<? extends Payload>[] payload() default {};

	}

	record ListedValidator(Directory directory) implements ConstraintValidator<Listed, String> {

		@Override
		public boolean isValid(String value, ConstraintValidatorContext context) {
			return true;
		}

	}

	@Validated
	@ConfigurationProperties("owner")
	static class Owner {

		@Listed
		String name;

		void setName(String name) {
			this.name = name;
		}

	}

}
