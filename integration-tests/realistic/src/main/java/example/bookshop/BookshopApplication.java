package example.bookshop;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.cache.annotation.EnableCaching;

/**
 * Starts the bookshop. After a build, from this module's directory: <pre>{@code
 * java -cp "target/classes:$(cat target/classpath.txt)" example.bookshop.BookshopApplication
 * }</pre> For the profile {@code layered}, also set
 * {@code SOPS_AGE_KEY_FILE=demo-age-key.txt}.
 */
@SpringBootApplication(proxyBeanMethods = false)
@EnableCaching
@EnableConfigurationProperties({ CatalogProperties.class, ShippingProperties.class })
public class BookshopApplication {

	public static void main(String[] args) {
		SpringApplication.run(BookshopApplication.class, args);
	}

}
