package dev.bitloom.csv;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files as PostgreSQL, R, pandas and BigQuery export them. In the tables, a tilde is a line end and → a tab. */
class CsvExportsTest extends CsvFixture {
    /** The names and then the rows. */
    private String table(String text) throws IOException {
        String rows = read(text.replace('~', '\n').replace('→', '\t')).toString();
        return query("DESCRIBE '" + folder.resolve("in.csv") + "'").stream()
                        .map(List::getFirst)
                        .toList()
                + " " + rows;
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            i,ok~1,t~2,~3,f~                              | [i, ok] [[1, true], [2, null], [3, false]]    | --text
            i,ok~1,F~2,NA~3,T~                            | [i, ok] [[1, false], [2, null], [3, true]]    | --text
            i,ok~1,true~2,f~                              | [i, ok] [[1, true], [2, false]]               | --text
            1,t~2,f~                                      | [column0, column1] [[1, true], [2, false]]    | --header
            "h"→"k"~"1"→1.5→"oak"~"2"→NA→"elm"~           | [column0, h, k] [[1, 1.5, oak], [2, null, elm]] | row names
            "c","l"~"a","Oslo","NO"~"b","Bern","CH"~      | [column0, c, l] [[a, Oslo, NO], [b, Bern, CH]] | row names
            "x"~"a",1~"b",2~                              | [column0, x] [[a, 1], [b, 2]]                 | row names
            "x";"y"~"1";1,5;2~                            | [column0, x, y] [[1, 1.5, 2]]                 | row names
            s1→s2~BRCA1→5→6~TP53→7→8~                     | [column0, s1, s2] [[BRCA1, 5, 6], [TP53, 7, 8]] | row names
            "Sales","Q1"~"shop","n","m"~"a",1,2~"b",3,4~  | [shop, n, m] [[a, 1, 2], [b, 3, 4]]           | title
            ,c,c~year,2023,2024~shop,,~a,1,2~b,,4~        | [shop, c_2023, c_2024] [[a, 1, 2], [b, null, 4]] | --header
            ,c,c~month,1,2~shop,,~a,1,2~                  | [shop, c_1, c_2] [[a, 1, 2]]                  | --header
            ,c~year,2023~shop,~a,1~                       | [shop, c_2023] [[a, 1]]                       | --header
            ,c,d~,sum,max~shop,,~a,1,2~                   | [shop, c_sum, d_max] [[a, 1, 2]]              | --header
            ,c,c~,1,2~0,5,6~1,7,8~                        | [column0, c_1, c_2] [[0, 5, 6], [1, 7, 8]]    | --header
            c,c~2023,2024~5,6~7,8~                        | [c_2023, c_2024] [[5, 6], [7, 8]]             | --header
            ,,c,c~y,,1,2~shop,town,,~a,b,5,6~             | [shop, town, c_1, c_2] [[a, b, 5, 6]]         | --header
            ,sum,sum~,c,c~y,2023,2024~shop,,~a,5,6~       | [shop, sum_c_2023, sum_c_2024] [[a, 5, 6]]    | --header
            Price,Low,High~Ticker,X,X~Date,,~2024-01-02,1,2~ | [Date, Low_X, High_X] [[2024-01-02, 1, 2]] | --header
            ,c,c~y,2023,2024~shop,,~a,1,2~b,,~c,3,4~      | [shop, c_2023, c_2024] [[a, 1, 2], [b, null, null], [c, 3, 4]] | --header
            ,c,c~y,2023,2024~a,1,2~b,,~c,3,4~             | [column0, c_2023, c_2024] [[a, 1, 2], [b, null, null], [c, 3, 4]] | header
            ,c,c,~y,2023,2024,~shop,,,~a,1,2,~            | [shop, c_2023, c_2024] [[a, 1, 2]]            | --header
            h→w~1→Inf→3~2→7→4~                            | [column0, h, w] [[1, Infinity, 3], [2, 7.0, 4]] | row names
            c,c~1,2~5,6~                                  | [c, c_1] [[1, 2], [5, 6]]                     | header
            land,2024-01-01,2024-01-02~DE,1,2~FR,3,4~     | [land, 2024-01-01, 2024-01-02] [[DE, 1, 2], [FR, 3, 4]] | --no-header
            Cases~~land,1/22/20,1/23/20~DE,1,2~FR,3,4~    | [land, 1/22/20, 1/23/20] [[DE, 1, 2], [FR, 3, 4]] | title
            ,00:00,01:00~a,1,2~                           | [column0, 00:00, 01:00] [[a, 1, 2]]           | --no-header
            a,2024-01-01,1~b,2024-01-02,2~                | [column0, column1, column2] [[a, 2024-01-01, 1], [b, 2024-01-02, 2]] | --header
            n~1234567890123456789012345678901234567890~1~ | [n] [[1.2345678901234568E39], [1.0]]          | 38 digits
            n~12.12345678901234567890123456789012345678~  | [n] [[12.123456789012346]]                    | 38 digits
            a,b,,~1,2,,~                                  | [a, b] [[1, 2]]                               | 2 columns
            """)
    void readsWithANote(String text, String expected, String note) throws IOException {
        assertEquals(expected, table(text));
        assertNoted(note);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            i,sex~1,F~2,F~           | [i, sex] [[1, F], [2, F]]
            i,c~1,t~2,f~3,x~         | [i, c] [[1, t], [2, f], [3, x]]
            i,p~x,2000~y,~z,150~     | [i, p] [[x, 2000], [y, null], [z, 150]]
            i,q,p~x,tbd,tbd~y,,~z,1,3~w,2,4~v,2,4~ | [i, q, p] [[x, tbd, tbd], [y, null, null], [z, 1, 3], [w, 2, 4], [v, 2, 4]]
            ,a,b~x,2001,1999~y,,~z,5,7~ | [column0, a, b] [[x, 2001, 1999], [y, null, null], [z, 5, 7]]
            n,p,p~x,home,work~y,,~z,c,d~ | [n, p, p_1] [[x, home, work], [y, null, null], [z, c, d]]
            t,f~1,2~                 | [t, f] [[1, 2]]
            ,a,b~x,1,2~y,,~z,3,4~    | [column0, a, b] [[x, 1, 2], [y, null, null], [z, 3, 4]]
            k,a~x,p~y,~z,q~w,1~w,1~w,1~w,p~ | [k, a] [[x, p], [y, null], [z, q], [w, 1], [w, 1], [w, 1], [w, p]]
            """)
    void leavesLookalikesAlone(String text, String expected) throws IOException {
        assertEquals(expected, table(text));
    }

    @Test
    void findsBothLettersFarApartAndInDifferentParts() throws IOException {
        Files.writeString(folder.resolve("a.csv"), "i,ok\n" + "1,t\n".repeat(400_000));
        Files.writeString(folder.resolve("b.csv"), "i,ok\n2,f\n");
        assertEquals(
                "[[400000, false]]",
                query("SELECT sum(ok::INT), bool_and(ok) FROM '" + folder + "'").toString());
        Files.writeString(folder.resolve("b.csv"), "i,ok\n" + "2,f\n".repeat(100) + "3,maybe\n");
        assertEquals("[[t]]", query("SELECT max(ok) FROM '" + folder + "'").toString());
    }

    @Test
    void takesUnquotedRowNamesOnlyWhenTold() throws IOException {
        String text = "x,y\n1,2,5\n2,3,7\n";
        assertRefused(text, "row names", "--header --skip 0");
        set("header", "true");
        set("skip", "0");
        assertEquals("[column0, x, y] [[1, 2, 5], [2, 3, 7]]", table(text));
    }

    @Test
    void optionsOverruleTheGuesses() throws IOException {
        set("header", "true");
        assertEquals("[column0, c, c_1] [[null, 1, 2], [0, 5, 6]]", table(",c,c~,1,2~0,5,6~"));
        set("text", "*");
        assertEquals("[b, n] [[t, " + "9".repeat(40) + "], [f, 1]]", table("b,n~t," + "9".repeat(40) + "~f,1~"));
    }
}
