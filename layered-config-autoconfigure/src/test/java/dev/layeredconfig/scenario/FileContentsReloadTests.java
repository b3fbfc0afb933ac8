package dev.layeredconfig.scenario;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

import dev.layeredconfig.ConfigScope;
import dev.layeredconfig.Reload;
import dev.layeredconfig.annotation.Fixed;
import dev.layeredconfig.annotation.ParseWith;
import dev.layeredconfig.annotation.Strict;
import jakarta.validation.Constraint;
import jakarta.validation.ConstraintValidator;
import jakarta.validation.ConstraintValidatorContext;
import jakarta.validation.Payload;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.core.convert.converter.Converter;
import org.springframework.util.Assert;

import static org.assertj.core.api.Assertions.assertThat;

/** The contents of a {@code to-file} reference are part of its value. */
class FileContentsReloadTests {

	private static final String TEMPORARY = "${file@{dir}/cert.txt|to-file}";

	private static final String OWN_PATH = "${file@{dir}/cert.txt|to-file={dir}/live.pem}";

	private static final String STORED = "${mem@cert|to-file}";

	@RegisterExtension
	final App app = new App().with(Tls.class);

	/** The contents that each call of the listener found. */
	private final List<String> heard = new ArrayList<>();

	private Path liveFile;

	private void start(String key, String reference) {
		write("BEGIN one");
		this.app.yaml(key + ": " + reference).start();
		this.liveFile = Path.of(this.app.get(key));
		this.app.config().live(Tls.class).onChange((before, after) -> this.heard.add(read(this.liveFile)));
	}

	private void write(String contents) {
		this.app.file("cert.txt", contents).store.put("cert", contents);
	}

	private Reload reload(String contents) {
		write(contents);
		return this.app.config().reload();
	}

	private Tls tls() {
		return this.app.config().get(Tls.class);
	}

	private static String read(Path file) {
		return App.io(() -> Files.readString(file));
	}

	private static void check(@Nullable Path file) {
		Assert.isTrue(file == null || read(file).startsWith("BEGIN"), "not a certificate");
	}

	@ParameterizedTest
	@ValueSource(strings = { TEMPORARY, OWN_PATH, STORED })
	void contentsThatTheConstructorRefusesLeaveTheLiveFileAlone(String reference) {
		start("tls.cert", reference);
		String[] files = this.liveFile.getParent().toFile().list();
		Reload reload = reload("garbage");
		assertThat(reload.problems()).singleElement().asString().contains("not a certificate");
		assertThat(this.liveFile).hasContent("BEGIN one");
		assertThat(this.liveFile.getParent().toFile().list()).containsExactlyInAnyOrder(files);
		assertThat(tls()).isSameAs(this.app.bean(Tls.class));
		assertThat(this.heard).isEmpty();
	}

	@ParameterizedTest
	@ValueSource(strings = { "tls.parsed", "tls.validated" })
	void contentsThatAConverterOrValidatorRefusesLeaveTheLiveFileAlone(String key) {
		start(key, TEMPORARY);
		assertThat(App.brief(reload("garbage").problems())).containsExactly(key + " INVALID");
		assertThat(this.liveFile).hasContent("BEGIN one");
	}

	@ParameterizedTest
	@ValueSource(strings = { TEMPORARY, OWN_PATH, STORED })
	void acceptedContentsAreAnnouncedAndKeepTheirPath(String reference) {
		start("tls.cert", reference);
		assertThat(reload("BEGIN two").changedKeys()).containsExactly("tls.cert");
		assertThat(this.heard).containsExactly("BEGIN two");
		assertThat(tls().cert()).isEqualTo(this.liveFile).hasContent("BEGIN two");
		assertThat(this.app.get("tls.cert")).isEqualTo(this.liveFile.toString());
	}

	@Test
	void whatAConverterReadsFromTheFileFollows() {
		start("tls.parsed", TEMPORARY);
		reload("BEGIN two");
		assertThat(tls().parsed()).isEqualTo("BEGIN two");
	}

	@Test
	void contentsAreCheckedWhileTheLiveFileStillHoldsTheOldOnes() {
		this.app.with(Probe.class);
		start("probe.file", TEMPORARY);
		List<String> seen = new CopyOnWriteArrayList<>();
		Probe.onConstruction = (file) -> seen.add(read(file) + " while " + read(this.liveFile) + " is live");
		try {
			reload("BEGIN two");
		}
		finally {
			Probe.onConstruction = null;
		}
		assertThat(seen).contains("BEGIN two while BEGIN one is live");
	}

	@Test
	void keyThatTakesThePathThroughAPlaceholderIsCheckedAndAnnouncedToo() {
		start("shared", TEMPORARY + "\ntls.cert: ${shared}");
		assertThat(reload("garbage").applied()).isFalse();
		assertThat(reload("BEGIN two").changedKeys()).containsExactly("shared", "tls.cert");
		assertThat(this.heard).containsExactly("BEGIN two");
	}

	@Test
	void sameContentsAreNoChange() {
		start("tls.cert", STORED);
		assertThat(reload("BEGIN one").changedKeys()).isEmpty();
		assertThat(tls()).isSameAs(this.app.bean(Tls.class));
		assertThat(this.heard).isEmpty();
	}

	@Test
	void problemWithAnotherKeyLeavesTheLiveFileAloneUntilItIsFixed() {
		start("tls.cert", TEMPORARY);
		this.app.yaml("tls.depth: junk\ntls.cert: " + TEMPORARY);
		assertThat(reload("BEGIN two").applied()).isFalse();
		assertThat(this.liveFile).hasContent("BEGIN one");
		assertThat(this.app.yaml("tls.cert: " + TEMPORARY).config().reload().changedKeys()).containsExactly("tls.cert");
		assertThat(this.liveFile).hasContent("BEGIN two");
	}

	@Test
	void planAndScopeDoNotReplaceTheLiveFile() {
		start("tls.cert", TEMPORARY);
		write("BEGIN two");
		assertThat(this.app.config().plan(Map.of("tls.depth", 2)).problems()).isEmpty();
		try (ConfigScope scope = this.app.config().override(Map.of("tls.depth", 2))) {
			assertThat(tls().cert()).isEqualTo(this.liveFile).hasContent("BEGIN one");
		}
	}

	@ParameterizedTest
	@ValueSource(strings = { TEMPORARY, OWN_PATH, STORED })
	void fixedFileKeepsItsContentsAndNeedsARestart(String reference) {
		start("tls.authority", reference);
		Reload reload = reload("BEGIN two");
		assertThat(tls().authority()).isEqualTo(this.liveFile).hasContent("BEGIN one");
		assertThat(reload.needsRestart()).containsExactly("tls.authority");
		assertThat(reload.changedKeys()).isEmpty();
		assertThat(this.heard).isEmpty();
		assertThat(this.app.config().reload().needsRestart()).containsExactly("tls.authority");
		assertThat(reload("BEGIN one").needsRestart()).isEmpty();
	}

	@Test
	void keyThatSharesAFixedFileWaitsForTheRestartToo() {
		write("BEGIN one");
		this.app.yaml("tls.authority: " + TEMPORARY + "\ntls.cert: " + TEMPORARY).start();
		Reload reload = reload("BEGIN two");
		assertThat(tls().cert()).hasContent("BEGIN one");
		assertThat(reload.needsRestart()).containsExactly("tls.authority", "tls.cert");
		assertThat(reload.changedKeys()).isEmpty();
	}

	@Test
	void garbageForAFixedFileIsRejectedSinceTheNextStartWouldFail() {
		start("tls.authority", TEMPORARY);
		assertThat(reload("garbage").applied()).isFalse();
		assertThat(this.liveFile).hasContent("BEGIN one");
	}

	@Strict
	@ConfigurationProperties("tls")
	record Tls(@Nullable Path cert, @Fixed @Nullable Path authority, @ParseWith(Reader.class) @Nullable String parsed,
			@Certificate @Nullable Path validated, @DefaultValue("1") int depth) {

		Tls {
			check(cert);
			check(authority);
		}

	}

	@ConfigurationProperties("probe")
	record Probe(Path file) {

		static volatile Consumer<Path> onConstruction;

		Probe {
			if (onConstruction != null) {
				onConstruction.accept(file);
			}
		}

	}

	static class Reader implements Converter<String, String> {

		@Override
		public String convert(String path) {
			check(Path.of(path));
			return read(Path.of(path));
		}

	}

	@Retention(RetentionPolicy.RUNTIME)
	@Target(ElementType.FIELD)
	@Constraint(validatedBy = CertificateValidator.class)
	@interface Certificate {

		String message() default "must be a certificate";

		Class<?>[] groups() default {};

		Class<? extends Payload>[] payload() default {};

	}

	public static class CertificateValidator implements ConstraintValidator<Certificate, Path> {

		@Override
		public boolean isValid(Path file, ConstraintValidatorContext context) {
			return file == null || read(file).startsWith("BEGIN");
		}

	}

}
