package example.bookshop;

import java.util.List;

import org.springframework.cache.annotation.Cacheable;
import org.springframework.data.domain.Limit;
import org.springframework.data.repository.Repository;

interface BookRepository extends Repository<Book, Long> {

	@Cacheable(cacheNames = "books", key = "#limit.max()")
	List<Book> findByOrderByTitle(Limit limit);

}
