package dev.layeredconfig.aws.internal;

import java.util.List;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.Secret;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.SecretResult;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.utils.SdkAutoCloseable;

/** Secrets Manager's three read operations. */
interface SecretCalls extends SdkAutoCloseable {

	/** The most names that AWS puts on one page of a listing. */
	int PAGE = 100;

	Item getSecretValue(String id, @Nullable String versionId, @Nullable String stage, LoadContext context);

	Batch batchGetSecretValue(List<String> ids, LoadContext context);

	Listing listSecrets(String prefix, @Nullable String token, LoadContext context);

	/** One secret. */
	record Item(@Nullable String name, @Nullable String arn, SecretResult result) {

		static SecretResult result(@Nullable String text, byte @Nullable [] binary, @Nullable String version) {
			if (text != null) {
				return new SecretResult.Found(Secret.of(text), version);
			}
			return (binary != null) ? new SecretResult.Found(Secret.of(binary), version)
					: new SecretResult.Failed(Kind.MALFORMED, "the reply holds no value; check the endpoint");
		}

	}

	/** Why a batch lacks one of its secrets. */
	record Refusal(@Nullable String id, @Nullable String code, @Nullable String message) {
	}

	/** The answer to a batch. */
	record Batch(List<Item> secrets, List<Refusal> refusals) {
	}

	/** One page of names. */
	record Listing(List<String> names, @Nullable String next) {
	}

}
