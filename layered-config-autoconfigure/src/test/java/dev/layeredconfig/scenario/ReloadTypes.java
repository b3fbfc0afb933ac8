package dev.layeredconfig.scenario;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;

import dev.layeredconfig.Secret;
import dev.layeredconfig.annotation.DefaultFrom;
import dev.layeredconfig.annotation.EnvName;
import dev.layeredconfig.annotation.Fixed;
import dev.layeredconfig.annotation.MethodReference;
import dev.layeredconfig.annotation.OneOf;
import dev.layeredconfig.annotation.OnlyFrom;
import dev.layeredconfig.annotation.ParseWith;
import dev.layeredconfig.annotation.RenamedFrom;
import dev.layeredconfig.annotation.RequiredIf;
import dev.layeredconfig.annotation.Strict;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.NotBlank;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.core.convert.converter.Converter;
import org.springframework.util.Assert;

/**
 * The properties types that random edits are tried on. Together they use every
 * annotation.
 */
final class ReloadTypes {

	static final List<Class<?>> RECORDS = List.of(Shop.class, Client.class);

	private ReloadTypes() {
	}

	@Strict
	@ConfigurationProperties("shop")
	record Shop(@NotBlank String name, @DefaultValue("none") String banner,
			@RenamedFrom("shop.threads") @DefaultValue("8") @Max(64) int workers, @DefaultValue("5s") Duration timeout,
			@Fixed @DefaultValue("80") int port, Sale sale, Login login, Tls tls, Set<String> tags, List<Db> dbs,
			Map<String, Db> replicas, Map<String, Route> routes) {
	}

	record Sale(@OneOf( {
			"EUR", "USD" }) @DefaultValue("EUR") String currency,
			@ParseWith({ IsoDate.class, GermanDate.class }) @Nullable LocalDate ends,
			@MethodReference @Nullable UnaryOperator<String> slug){
	}

	/** No name here looks like a credential's, so none is masked for its name alone. */
	record Login(@EnvName("DB_USER") @DefaultValue("nobody") String user, @EnvName("DB_WORD") @Nullable Secret word,
			@OnlyFrom( {
					"mem", "dir" }) @Nullable String seal){
	}

	record Tls(@DefaultValue("false") boolean enabled, @RequiredIf(field = "enabled", is = "true") String store) {
	}

	record Db(@Fixed @Nullable String url, @DefaultValue("false") boolean tls,
			@RenamedFrom("size") @DefaultValue("10") @Max(50) int pool) {
	}

	record Route(String target, @DefaultFrom("shop.timeout") Duration timeout) {
	}

	/** Not strict. Its constructor reads its files and changes the map it is given. */
	@ConfigurationProperties("client")
	record Client(@DefaultValue("main") String tenant, Map<String, String> headers, @DefaultValue List<String> hosts,
			@DefaultFrom("shop.name") String label, Path cert, Path stored, @Fixed Path authority) {

		Client {
			if (headers != null) {
				headers.put("X-Tenant", tenant);
			}
			for (Path file : List.of(cert, stored, authority)) {
				Assert.isTrue(App.io(() -> Files.readString(file)).startsWith("BEGIN"), "not a certificate");
			}
		}

	}

	@ConfigurationProperties("mail")
	public static class Mail {

		int port = 25;

		String host;

		Secret word;

		Set<String> copies;

		public void setPort(int port) {
			this.port = port;
		}

		public void setHost(String host) {
			this.host = host;
		}

		public void setWord(Secret word) {
			this.word = word;
		}

		public void setCopies(Set<String> copies) {
			this.copies = copies;
		}

		List<Object> values() {
			return Arrays.asList(this.port, this.host, this.word, this.copies);
		}

	}

	static class IsoDate implements Converter<String, LocalDate> {

		@Override
		public LocalDate convert(String text) {
			return LocalDate.parse(text);
		}

	}

	static class GermanDate implements Converter<String, LocalDate> {

		@Override
		public LocalDate convert(String text) {
			return LocalDate.parse(text, DateTimeFormatter.ofPattern("d.M.yyyy"));
		}

	}

}
