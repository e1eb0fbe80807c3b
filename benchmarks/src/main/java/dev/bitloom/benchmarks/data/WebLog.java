package dev.bitloom.benchmarks.data;

import java.nio.file.Path;
import java.sql.SQLException;

/** A generated web log, with the columns of ClickBench's {@code hits} that the workloads read. */
public final class WebLog {
    // The lesser of two uniform draws favours small numbers, so some words and hosts are much commoner than others.
    private static final String DRAW =
            "CREATE MACRO draw(i, salt, n) AS least(hash(i || salt) % n, hash(salt || i) % n)::INTEGER";
    private static final String PICK = "CREATE MACRO pick(i, salt, words) AS words[1 + draw(i, salt, len(words))]";
    private static final String ADDRESS = """
            CREATE MACRO address(page) AS
                pick(page, 'scheme', ['http://', 'http://', 'http://', 'https://'])
                || pick(page, 'host', ['auto', 'news', 'market', 'video', 'realty', 'mail', 'travel', 'sport', 'kino'])
                || draw(page, 'site', 40) || '.example/'
                || pick(page, 'path', ['catalog', 'search', 'article', 'photo', 'user', 'tags', 'map', 'forum'])
                || '/' || left(md5(page::VARCHAR), 4 + draw(page, 'length', 28))
                || pick(page, 'query', ['?page=', '?sort=date&region=', '?currency=RUR&price_do=', '?utm_source=feed&n='])
                || draw(page, 'value', 500) * 100""";
    private static final String TITLE = """
            CREATE MACRO title(page) AS
                pick(page, 'what', ['Купить квартиру', 'Новости дня', 'Смотреть онлайн', 'Погода на неделю', 'Used cars'])
                || ' — ' || pick(page, 'where', ['Россия', 'Самара', 'Казань', 'Минск', 'Москва', 'Новосибирск'])
                || ', ' || pick(page, 'more', ['объявления и цены', 'фото и отзывы', 'страница каталога'])
                || ' ' || draw(page, 'number', 2000)""";
    private static final String ROWS = """
            SELECT (hash(i || 'watch') >> 1)::BIGINT AS WatchID,
                TIMESTAMP '2013-07-01' + to_seconds(i) AS EventTime,
                (55 + i * 20 // $rows)::INTEGER AS CounterID,
                (hash(i // 9 || 'client') % 2000000000)::INTEGER AS ClientIP,
                (hash(i // 6 || 'user') >> 1)::BIGINT AS UserID,
                draw(i // 6, 'system', 40)::SMALLINT AS OS,
                pick(i // 6, 'screen', [1368, 1920, 1280, 1024, 1638, 375])::SMALLINT AS ResolutionWidth,
                if(hash(i // 6 || 'mobile') % 10 = 0, pick(i // 6, 'model', ['iPad', 'iPhone', 'GT-I9300']), '')
                    AS MobilePhoneModel,
                address(page) || '&id=' || draw(i, 'id', 500) AS URL,
                if(hash(i || 'direct') % 5 = 0, '', address(draw(i // 3, 'from', 10000)) || '&r=' || draw(i, 'r', 100))
                    AS Referer,
                title(page) AS Title
            FROM (SELECT i, draw(i // 3, 'page', 10000) AS page FROM range($rows) r(i))
            ORDER BY i""";

    private WebLog() {}

    /** Writes the requests of 20 sites, ordered by site, with long URLs that are mostly rare. */
    public static void write(int rows, Path parquet) throws SQLException {
        DuckDbFiles.run(
                DRAW,
                PICK,
                ADDRESS,
                TITLE,
                "COPY (" + ROWS.replace("$rows", String.valueOf(rows)) + ") TO " + DuckDbFiles.literal(parquet)
                        + " (FORMAT parquet)");
    }
}
