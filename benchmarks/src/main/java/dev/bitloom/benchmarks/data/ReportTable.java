package dev.bitloom.benchmarks.data;

import java.util.ArrayList;
import java.util.List;

/**
 * What a report may ask of a table. In a condition, {@code {a|b}} stands for one of the words and {@code {1..9}} for a
 * number.
 *
 * @param on the condition that joins it to the table whose dimension it is; for facts, a period that is 1995 or 1996 in some rows
 * @param labels grouping keys with few values
 * @param details grouping keys with about one value for each row; for facts, the columns that identify a row
 */
public record ReportTable(
        String name,
        String on,
        List<String> labels,
        List<String> details,
        List<String> conditions,
        List<String> measures,
        List<ReportTable> dimensions) {
    public static final List<ReportTable> TPCH = tpch();
    public static final List<ReportTable> TPCDS = tpcds();

    /** Each list is one text, with semicolons between its entries. */
    private static ReportTable of(
            String name,
            String on,
            String labels,
            String details,
            String conditions,
            String measures,
            ReportTable... dimensions) {
        return new ReportTable(
                name, on, split(labels), split(details), split(conditions), split(measures), List.of(dimensions));
    }

    private static List<String> split(String entries) {
        return entries.isEmpty() ? List.of() : List.of(entries.split("; "));
    }

    private static List<ReportTable> tpch() {
        ReportTable region =
                of("region", "cn.n_regionkey = r_regionkey", "r_name", "", "r_name = '{ASIA|EUROPE|AMERICA}'", "");
        ReportTable nation = of(
                "nation cn",
                "c_nationkey = cn.n_nationkey",
                "cn.n_name",
                "",
                "cn.n_name IN ('{FRANCE|CHINA|PERU}', '{GERMANY|INDIA}')",
                "",
                region);
        ReportTable customer = of(
                "customer",
                "o_custkey = c_custkey",
                "c_mktsegment; substring(c_phone, 1, 2); c_acctbal < 0",
                "c_name; c_custkey; c_phone; c_address",
                "c_mktsegment = '{BUILDING|MACHINERY}'; c_acctbal > {0..9000}",
                "c_acctbal",
                nation);
        ReportTable orders = of(
                "orders",
                "l_orderkey = o_orderkey",
                "o_orderpriority; o_orderstatus; year(o_orderdate); date_trunc('month', o_orderdate); o_clerk",
                "o_orderkey; o_orderdate",
                "year(o_orderdate) = {1992..1998}; o_orderdate >= DATE '{1993..1997}-0{1..9}-01'; o_orderstatus = '{F|O}'; "
                        + "o_orderpriority IN ('1-URGENT', '2-HIGH')",
                "o_totalprice",
                customer);
        return List.of(
                of(
                        "lineitem",
                        "year(l_shipdate)",
                        "l_shipmode; l_returnflag; year(l_shipdate); month(l_shipdate)",
                        "l_orderkey; l_linenumber",
                        "l_shipdate >= DATE '{1993..1997}-01-01'; year(l_shipdate) = {1993..1997}; l_quantity < {5..45}; "
                                + "l_shipmode <> '{MAIL|AIR}'; l_returnflag = '{R|N}'; l_receiptdate > l_commitdate",
                        "l_quantity; l_extendedprice; l_extendedprice * (1 - l_discount); l_discount; l_receiptdate - l_shipdate",
                        orders,
                        part("l"),
                        supplier("l")),
                of(
                        "orders",
                        "year(o_orderdate)",
                        String.join("; ", orders.labels),
                        "o_orderkey",
                        String.join("; ", orders.conditions),
                        "o_totalprice",
                        customer),
                of(
                        "partsupp",
                        "1994 + ps_availqty % 4",
                        "ps_availqty // 1000",
                        "ps_partkey; ps_suppkey",
                        "ps_availqty > {100..9000}; ps_supplycost < {100..900}",
                        "ps_availqty; ps_supplycost; ps_supplycost * ps_availqty",
                        part("ps"),
                        supplier("ps")));
    }

    private static ReportTable part(String fact) {
        return of(
                "part",
                fact + "_partkey = p_partkey",
                "p_brand; p_mfgr; p_type; p_container; p_size",
                "p_name; p_partkey",
                "p_size <= {2..40}; p_type LIKE '%{BRASS|STEEL}'; p_name LIKE '%{green|red}%'; p_brand = 'Brand#{1..5}{1..5}'",
                "p_retailprice");
    }

    private static ReportTable supplier(String fact) {
        return of(
                "supplier",
                fact + "_suppkey = s_suppkey",
                "s_nationkey",
                "s_name; s_suppkey; s_address",
                "s_acctbal > {0..9000}",
                "",
                of("nation sn", "s_nationkey = sn.n_nationkey", "sn.n_name", "", "sn.n_regionkey = {0..4}", ""));
    }

    private static List<ReportTable> tpcds() {
        return List.of(
                sales(
                        "store_sales",
                        "ss",
                        "ss",
                        "ss_ticket_number",
                        of(
                                "store",
                                "ss_store_sk = s_store_sk",
                                "s_store_name; s_store_id; s_state; s_city",
                                "",
                                "s_number_employees > {200..280}",
                                "")),
                sales(
                        "catalog_sales",
                        "cs",
                        "cs_bill",
                        "cs_order_number",
                        of("warehouse", "cs_warehouse_sk = w_warehouse_sk", "w_warehouse_name; w_state", "", "", ""),
                        of(
                                "ship_mode",
                                "cs_ship_mode_sk = sm_ship_mode_sk",
                                "sm_type; sm_carrier",
                                "",
                                "sm_type = '{EXPRESS|OVERNIGHT}'",
                                ""),
                        of("call_center", "cs_call_center_sk = cc_call_center_sk", "cc_name; cc_manager", "", "", "")));
    }

    private static ReportTable sales(String name, String fact, String buyer, String ticket, ReportTable... own) {
        List<ReportTable> dimensions = new ArrayList<>(List.of(
                of(
                        "date_dim",
                        fact + "_sold_date_sk = d_date_sk",
                        "d_year; d_moy; d_qoy; d_day_name; d_week_seq; d_date",
                        "",
                        "d_year = {1998..2002}; d_year = {1998..2002} AND d_moy = {1..12}; d_month_seq BETWEEN 1200 AND {1202..1223}; "
                                + "d_dow IN (0, 6)",
                        ""),
                of(
                        "item",
                        fact + "_item_sk = i_item_sk",
                        "i_category; i_class; i_brand; i_manufact_id; i_color",
                        "i_item_id; i_item_desc; i_product_name; i_current_price",
                        "i_category IN ('{Books|Music|Home}', '{Sports|Shoes}'); i_manager_id = {1..100}; i_current_price > {1..60}",
                        "i_current_price"),
                of(
                        "customer",
                        buyer + "_customer_sk = c_customer_sk",
                        "c_birth_country; c_preferred_cust_flag; c_birth_year",
                        "c_customer_id; c_last_name; c_first_name; c_email_address",
                        "c_birth_month = {1..12}; c_birth_year > {1930..1985}",
                        "",
                        of(
                                "customer_address",
                                "c_current_addr_sk = ca_address_sk",
                                "ca_state; ca_city; ca_county; substr(ca_zip, 1, 2)",
                                "",
                                "ca_state IN ('{TX|GA|VA}', '{KY|OH}', 'CA'); ca_gmt_offset = -{5..7}",
                                "")),
                of(
                        "customer_demographics",
                        buyer + "_cdemo_sk = cd_demo_sk",
                        "cd_gender; cd_marital_status; cd_education_status",
                        "",
                        "cd_gender = '{M|F}' AND cd_marital_status = '{S|M|D}'; cd_education_status = '{College|Primary}'",
                        "cd_dep_count"),
                of(
                        "household_demographics",
                        buyer + "_hdemo_sk = hd_demo_sk",
                        "hd_buy_potential; hd_vehicle_count",
                        "",
                        "hd_dep_count = {0..9}; hd_vehicle_count > {0..3}",
                        ""),
                of(
                        "promotion",
                        fact + "_promo_sk = p_promo_sk",
                        "p_promo_name; p_channel_dmail",
                        "",
                        "p_channel_dmail = '{Y|N}'",
                        "")));
        dimensions.addAll(List.of(own));
        return of(
                name,
                "1994 + (#_sold_date_sk - 2450815) // 365".replace("#", fact),
                "#_quantity // 20".replace("#", fact),
                ticket + "; " + fact + "_item_sk",
                "#_quantity BETWEEN {1..40} AND {41..100}; #_net_profit > 0; #_sales_price > {10..150}"
                        .replace("#", fact),
                "#_quantity; #_ext_sales_price; #_net_profit; #_sales_price * #_quantity; #_ext_list_price - #_ext_discount_amt"
                        .replace("#", fact),
                dimensions.toArray(ReportTable[]::new));
    }
}
