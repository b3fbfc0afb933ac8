package dev.layeredconfig.aws.internal;

import java.util.List;
import java.util.Map;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.aws.internal.FakeAws.Refusal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Faults that must not pass for a secret that is absent or disabled. */
class AbsenceTests implements PrintsNoSecret {

	@RegisterExtension
	final App app = new App();

	private final FakeAws aws = this.app.aws;

	@ParameterizedTest
	@CsvSource({ "404, NotFoundException, no such route, MALFORMED", "400, DisabledException, key, DENIED",
			"400, KMSInvalidStateException, key, DENIED",
			"400, InvalidRequestException, The KMS key is pending deletion, MALFORMED" })
	void memberOfAPathIsNotLeftOut(int status, String code, String message, Kind kind) {
		new FakeSecrets(this.aws).put("shop/db", "hush");
		this.aws.operations.put("secretsmanager:GetSecretValue", (call) -> {
			throw new Refusal(status, code, message);
		});
		this.app.failsWith(kind, "shop/db", "layered-config.layers=optional:aws-sm:shop/");
	}

	@ParameterizedTest
	@CsvSource({ "aws-sm:shop/, secretsmanager:ListSecrets", "aws-ssm:/shop/, ssm:GetParametersByPath" })
	void anotherServersEmptyReplyIsNoEmptyPath(String layer, String action) {
		this.aws.operations.put(action, (call) -> "{}");
		this.app.failsWith(Kind.MALFORMED, "no listing", "layered-config.layers=optional:" + layer);
	}

	@Test
	void parameterThatCannotBeDecryptedIsNotMissing() {
		this.aws.operations.put("ssm:GetParameters",
				(call) -> call.body().path("WithDecryption").asBoolean() ? Map.of("InvalidParameters", List.of("/db"))
						: Map.of("Parameters", List.of(Map.of("Name", "/db", "Value", "AQICAH"))));
		this.app.failsWith(Kind.DENIED, "kms:Decrypt", "a=${aws-ssm@/db|default=x}");
	}

	@Test
	void impossibleParameterNameIsNotMissing() {
		new FakeParameters(this.aws);
		this.app.failsWith(Kind.MALFORMED, "no parameter can have", "a=${aws-ssm@/shop/*|default=x}");
	}

}
