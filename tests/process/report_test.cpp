#include "core/base/text.hpp"
#include "tests/support/command_line.hpp"
#include "tests/support/made_up.hpp"
#include "tests/support/testing.hpp"

#include <QImage>
#include <QProcess>
#include <QRegularExpression>

namespace centipede::test {

class ReportTest : public QObject {
    Q_OBJECT

    Scratch scratch_;
    const QStringList names_{"<script>alert(1)</script>",
                             "=cmd|' /C calc'!A0",
                             "東門の交差点",
                             "부산역 광장",
                             "Ворота & двор",
                             "หน้าประตู"};
    QJsonValue answer_;

    [[nodiscard]] QString at(const char* name) const { return (scratch_ / name).c_str(); }
    [[nodiscard]] QString contentOf(const char* name) const {
        return QString::fromStdString(must(readFile(scratch_ / name, 100 * mebibyte)));
    }

    void writeList(const char* name, std::size_t first) const {
        std::string list = "id,name,lat,lon,priority,stream\n";
        const Fleet fleet = scatteredFleet(24);
        for (std::size_t i = first; i < fleet.size(); ++i) {
            list += fmt::format("c{},\"{}\",{},{},{},rtsp://u:hunter2@h/{}\n", i,
                                names_.value(static_cast<qsizetype>(i)).toStdString(),
                                fleet[i].position.lat, fleet[i].position.lon,
                                i < 6 ? "critical" : "", i);
        }
        must(replaceFile(scratch_ / name, list));
    }

private Q_SLOTS:
    void everyFormatIsWrittenWithNoDisplay() {
        qunsetenv("DISPLAY");
        qputenv("QT_QPA_PLATFORM", "xcb");
        writeList("it's <b>.csv", 0);
        QStringList arguments{"drill",  at("it's <b>.csv"),   "--at",   "48.018,11.027", "--radius",
                              "2600",   "--falloff",          "4000",   "--draw",        "5",
                              "--save", at("site.centipede"), "--name", "Flood"};
        for (const char* file : {"r.pdf", "r.html", "r.csv", "r.json", "r.geojson"}) {
            arguments += {"--report", at(file)};
        }
        const Answer answer = command(arguments);
        QCOMPARE(answer.errors.contains("Q"), false);
        QCOMPARE(answer.status, 0);
        answer_ = answer.json;
        QCOMPARE_GT(answer_["outcome"]["lost"].toInt(), 0);
        for (const char* file : {"r.html", "r.csv", "r.json", "r.geojson"}) {
            QVERIFY2(!contentOf(file).contains("hunter2"), file);
        }
    }

    void thePdfSaysItAllInEveryScript() {
        const QString text =
            QString::fromUtf8(runProgram("pdftotext", {at("r.pdf"), "-"}).output).simplified();
        VERIFY_CONTAINS(text.toStdString(),
                        "radius under " + formatDistance(answer_["safe_radius_m"].toDouble()));
        QVERIFY(text.contains(QString::number(answer_["expected_lost"].toDouble(), 'f', 1)));
        for (const char* part :
             {"Advice", "K-means", "Cameras at risk", "critical", "--draw 5", "Page 1 of"}) {
            QVERIFY2(text.contains(part), part);
        }
        for (const QString& name : names_) {
            QVERIFY2(QString(text).remove(' ').contains(QString(name).remove(' ')),
                     qPrintable(name));
        }
        QCOMPARE(
            runProgram("pdftoppm", {"-r", "50", "-singlefile", "-png", at("r.pdf"), at("page")})
                .status,
            0);
        const QImage page(at("page.png"));
        int tinted = 0;
        for (int x = 0; x < page.width(); ++x) {
            const QColor pixel = page.pixelColor(x, page.height() * 3 / 5);
            tinted += pixel.red() > pixel.blue() + 12 ? 1 : 0;
        }
        // The attack's disc, across the map.
        QCOMPARE_GT(tinted, page.width() / 3);
    }

    void theWebPageLoadsNothingAndRunsNothing() {
        const QString html = contentOf("r.html");
        QVERIFY(html.contains("&lt;script&gt;alert(1)") && html.contains("東門の交差点") &&
                html.contains("it's &lt;b&gt;</h1>"));
        QVERIFY(
            !html.contains(QRegularExpression(R"re(<script|<link|href=|url\(|src="(?!data:))re")));
        QCOMPARE(html.count("<img"), 3);
        QVERIFY(html.contains("font-variant-numeric"));
    }

    void theDataFilesAgreeAndKeepNamesAsText() {
        QVERIFY(!contentOf("r.json").contains('<') && !contentOf("r.geojson").contains('<'));
        QCOMPARE(QJsonDocument::fromJson(contentOf("r.json").toUtf8())["cameras"],
                 answer_["cameras"]);
        QVERIFY(contentOf("r.csv").contains("\"'=cmd"));
        for (const char* file : {"r.csv", "r.geojson"}) {
            const QJsonValue cameras = command({"import", at(file)}).json["cameras"];
            QCOMPARE(cameras.toArray().size(), 24);
            for (qsizetype i = 0; i < names_.size(); ++i) {
                QCOMPARE(cameras[i]["name"].toString(), names_[i]);
            }
        }
    }

    void theReportsOwnCommandRepeatsIt() {
        QString line =
            QRegularExpression("<pre>centipede(.*)</pre>").match(contentOf("r.html")).captured(1);
        line.replace("&lt;", "<").replace("&gt;", ">");
        const Outcome again =
            runProgram("sh", {"-c", R"(cd "$1" && "$0" --json)" + line, CENTIPEDE_PROGRAM, at("")});
        QCOMPARE(QJsonDocument::fromJson(again.output)["cameras"], answer_["cameras"]);
    }

    void aSavedDrillReplays() {
        QCOMPARE(command({"drill", at("site.centipede"), "--replay", "Flood"}).json["cameras"],
                 answer_["cameras"]);
        VERIFY_CONTAINS(command({"drill", at("site.centipede"), "--replay", "Fire"}).errors,
                        "It has \"Flood\"");
    }

    void theWeakestAttacksLoseFootage() {
        for (const int discs : {1, 2}) {
            const QJsonValue found =
                command({"drill", at("site.centipede"), "--weakest", QString::number(discs)}).json;
            QCOMPARE(found["discs"].toArray().size(), discs);
            QCOMPARE_GE(found["expected_lost"].toDouble(), 1);
            QCOMPARE_LE(found["discs"][0]["radius_m"].toDouble(),
                        found["safe_radius_m"].toDouble() / discs + 1);
        }
    }

    void aChangedListIsPlannedFromTheSavedPlan() {
        writeList("fewer.csv", 1);
        const QJsonValue plan = command({"plan", at("fewer.csv"), "--from", at("site.centipede"),
                                         "--trade", "--suggest-node"})
                                    .json;
        QCOMPARE(plan["moved_shards"].toInt() + plan["kept_shards"].toInt(), 23 * 12);
        QCOMPARE_LT(plan["moved_shards"].toInt(), 23 * 12 / 4);
        QCOMPARE_GE(plan["trade"].toArray().size(), 2);
        QCOMPARE_GT(plan["suggested_node"]["safe_radius_m"].toDouble(),
                    plan["safe_radius_m"].toDouble());
    }

    void savingOverAPlanKeepsItsDrills() {
        QCOMPARE(command({"plan", at("it's <b>.csv"), "--save", at("site.centipede")}).status, 0);
        QCOMPARE(command({"drill", at("site.centipede"), "--replay", "Flood"}).status, 0);
        VERIFY_CONTAINS(command({"plan", "sample:changsha", "--save", at("site.centipede")}).errors,
                        "plan of other cameras");
        VERIFY_CONTAINS(
            command({"plan", at("fewer.csv"), "--save", at("p.json"), "--report", at("p.json")})
                .errors,
            "would replace");
    }

    void changedSettingsArePlannedForInFull() {
        command(
            {"plan", at("fewer.csv"), "--strategy", "random", "--save", at("random.centipede")});
        QCOMPARE(command({"plan", at("fewer.csv"), "--from", at("random.centipede"), "--strategy",
                          "spread"})
                     .json["safe_radius_m"],
                 command({"plan", at("fewer.csv")}).json["safe_radius_m"]);
    }

    void noOutputReplacesAnInput() {
        const QString list = contentOf("fewer.csv");
        for (const auto& [option, file, complaint] :
             {std::tuple{"--report", "fewer.csv", "would replace"},
              {"--save", "fewer.csv", "is not a plan"},
              {"--report", "r.docx", "must end in .pdf"},
              {"--report", "none/r.pdf", "no folder"},
              {"--base-map", "fewer.csv", "not a usable base map"}}) {
            const Answer refused = command({"plan", at("fewer.csv"), option, at(file)});
            QCOMPARE(refused.status, 2);
            VERIFY_CONTAINS(refused.errors, complaint);
        }
        QCOMPARE(contentOf("fewer.csv"), list);
    }

    void theStudySetsOurFiguresBesideThePapersClaims() {
        const QJsonValue study =
            command({"study", "centipede", "--runs", "2", "--report", at("study.html")}).json;
        QCOMPARE(study["charts"].toArray().size(), 3 + 1 + 6);
        const QJsonArray claims = study["claims"].toArray();
        const auto holding = std::ranges::count_if(
            claims, [](const QJsonValue& claim) { return claim["holds"].toBool(); });
        QVERIFY(holding > 3 && holding < claims.size() - 3);
        QVERIFY(claims.last()["ours"].toString().contains("gives back 100% of it, with no key"));
        const QJsonValue oneAttack = study["charts"][4]["series"];
        QCOMPARE_GT(oneAttack["Spread"][7][1].toDouble(), oneAttack["Random"][7][1].toDouble());
        QVERIFY(contentOf("study.html").contains("Our cipher refused a single flipped bit"));
        QCOMPARE(command({"study", "other"}).status, 2);
    }
};

const Registration<ReportTest> reportTest("report");

} // namespace centipede::test

#include "report_test.moc"
