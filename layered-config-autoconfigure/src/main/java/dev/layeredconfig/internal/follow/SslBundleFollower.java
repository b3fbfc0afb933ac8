package dev.layeredconfig.internal.follow;

import java.security.GeneralSecurityException;
import java.security.InvalidKeyException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.SignatureException;
import java.security.cert.Certificate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;

import dev.layeredconfig.Follower;
import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.check.SslBundleCheck;

import org.springframework.boot.autoconfigure.ssl.SslProperties;
import org.springframework.boot.ssl.DefaultSslBundleRegistry;
import org.springframework.boot.ssl.SslBundle;

/** Updates Boot's SSL bundles, which has Tomcat and Netty serve the new certificate. */
record SslBundleFollower(DefaultSslBundleRegistry registry, ClassLoader classLoader) implements Follower {

	private static final Map<String, String> SIGNATURES = Map.of("RSA", "SHA256withRSA", "RSASSA-PSS", "SHA256withRSA",
			"EC", "SHA256withECDSA", "DSA", "SHA256withDSA", "EdDSA", "EdDSA");

	/** A bundle cannot be unregistered, so the keys of a removed one are not followed. */
	@Override
	public Set<String> follows(Change change) {
		return changedBundles(change).keySet()
			.stream()
			.flatMap((bundle) -> change.keysBelow(bundle.key().toString()).stream())
			.collect(Collectors.toSet());
	}

	@Override
	public List<Problem> check(Change change) {
		List<Problem> problems = new ArrayList<>();
		changedBundles(change).forEach((bundle, loader) -> {
			if (!keysMatchCertificates(SslBundleCheck.loaded(loader.get()))) {
				problems.add(new Problem(Problem.Kind.INVALID, bundle.key().toString(), null,
						"its private key does not belong to its certificate; replace the two together"));
			}
		});
		return problems;
	}

	@Override
	public void apply(Change change) {
		changedBundles(change).forEach((bundle, loader) -> {
			SslBundle loaded = SslBundleCheck.loaded(loader.get());
			if (this.registry.getBundleNames().contains(bundle.name())) {
				this.registry.updateBundle(bundle.name(), loaded);
			}
			else {
				this.registry.registerBundle(bundle.name(), loaded);
			}
		});
	}

	private Map<SslBundleCheck.BundleName, Supplier<SslBundle>> changedBundles(Change change) {
		if (change.keysBelow(SslBundleCheck.BUNDLES.toString()).isEmpty()) {
			return Map.of();
		}
		Map<SslBundleCheck.BundleName, Supplier<SslBundle>> bundles = SslBundleCheck
			.bundlesOf(change.get(SslProperties.class), this.classLoader);
		bundles.keySet().removeIf((bundle) -> change.keysBelow(bundle.key().toString()).isEmpty());
		return bundles;
	}

	private static boolean keysMatchCertificates(SslBundle bundle) {
		KeyStore store = bundle.getStores().getKeyStore();
		String password = Objects.requireNonNullElse(bundle.getKey().getPassword(),
				Objects.requireNonNullElse(bundle.getStores().getKeyStorePassword(), ""));
		try {
			for (String alias : (store != null) ? Collections.list(store.aliases()) : List.<String>of()) {
				if (store != null && store.getKey(alias, password.toCharArray()) instanceof PrivateKey key
						&& !signsFor(key, store.getCertificate(alias))) {
					return false;
				}
			}
			return true;
		}
		catch (InvalidKeyException | SignatureException ex) {
			// The two are not even of one algorithm or size.
			return false;
		}
		catch (GeneralSecurityException ex) {
			throw new IllegalStateException(ex);
		}
	}

	private static boolean signsFor(PrivateKey key, Certificate certificate) throws GeneralSecurityException {
		String algorithm = SIGNATURES.get(key.getAlgorithm());
		if (algorithm == null) {
			return true;
		}
		byte[] message = certificate.getEncoded();
		Signature signer = Signature.getInstance(algorithm);
		signer.initSign(key);
		signer.update(message);
		Signature verifier = Signature.getInstance(algorithm);
		verifier.initVerify(certificate.getPublicKey());
		verifier.update(message);
		return verifier.verify(signer.sign());
	}

}
