#include "ui/report/report_file.hpp"

#include "core/base/text.hpp"
#include "core/report/data_files.hpp"
#include "core/report/drill_report.hpp"
#include "core/samples/samples.hpp"
#include "core/stress/write_up.hpp"
#include "maps/gis/base_map_file.hpp"
#include "maps/tiles.hpp"
#include "ui/report/html_writer.hpp"
#include "ui/report/pdf_writer.hpp"

#include <QGuiApplication>
#include <set>

namespace centipede::report {
namespace {

QByteArray typeset(const Document& document, const Backdrop& backdrop, Format format) {
    // Fonts need an application, though not a screen.
    std::string name = "centipede";
    int count = 1;
    std::array<char*, 2> arguments{name.data(), nullptr};
    std::optional<QGuiApplication> application;
    if (QCoreApplication::instance() == nullptr) {
        qputenv("QT_QPA_PLATFORM", "offscreen");
        qputenv("QT_QPA_PLATFORMTHEME", "");
        application.emplace(count, arguments.data());
    }
    return format == Format::Pdf ? toPdf(document, backdrop) : toHtml(document, backdrop);
}

} // namespace

Result<Format> formatOfFile(const Path& file) {
    const std::map<std::string, Format> formats{
        {".pdf", Format::Pdf}, {".html", Format::Html}, {".htm", Format::Html},
        {".csv", Format::Csv}, {".json", Format::Json}, {".geojson", Format::GeoJson}};
    const auto found = formats.find(lowerAscii(file.extension().native()));
    if (found == formats.end()) {
        return fail(
            Fault::BadInput,
            "a report's name must end in .pdf, .html, .csv, .json or .geojson, and {} does not",
            quote(file.filename().native()));
    }
    if (file.has_parent_path() && !pathExists(file.parent_path())) {
        return fail(Fault::BadInput, "there is no folder {} for the report",
                    file.parent_path().native());
    }
    return found->second;
}

Backdrop backdropOfSample(std::string_view name) {
    SampleMap map = sampleMap(name);
    return {.features = std::make_shared<const BaseMap>(std::move(map.features)),
            .credit = map.credit};
}

Result<Backdrop> loadBackdrop(const Path& path) {
    std::error_code ignored;
    if (std::filesystem::is_directory(path, ignored)) {
        CENTIPEDE_CHECK(maps::tilesInFolder(QString::fromStdString(path)));
        // Where a tile set's credit is usually kept.
        const std::string credit = readFile(path / "attribution.txt", kibibyte).value_or("");
        return Backdrop{.tileFolder = path, .credit = printable(trim(credit))};
    }
    CENTIPEDE_TRY(BaseMap features, gis::readBaseMap(path));
    return Backdrop{.features = std::make_shared<const BaseMap>(std::move(features)),
                    .credit = "Base map: " + printable(path.filename().native())};
}

Status writeDocument(const Path& file, const Document& document, const Backdrop& backdrop) {
    CENTIPEDE_TRY(const Format format, formatOfFile(file));
    if (format != Format::Pdf && format != Format::Html) {
        return fail(Fault::BadInput, "this report is written as .pdf or .html");
    }
    const QByteArray bytes = typeset(document, backdrop, format);
    return replacePublicFile(file, {bytes.constData(), static_cast<std::size_t>(bytes.size())});
}

Status writeReports(std::span<const Path> files, const Drill& drill, const Backdrop& backdrop,
                    const Progress& progress) {
    std::optional<Document> document;
    for (const Path& file : files) {
        CENTIPEDE_TRY(const Format format, formatOfFile(file));
        if (format == Format::Csv) {
            CENTIPEDE_CHECK(replacePublicFile(file, toCsv(drill)));
        } else if (format == Format::Json || format == Format::GeoJson) {
            CENTIPEDE_CHECK(replacePublicFile(file, format == Format::Json ? toJsonFile(drill)
                                                                           : toGeoJson(drill)));
        } else {
            if (!document) {
                CENTIPEDE_TRY(document, writeUp(drill, progress));
            }
            CENTIPEDE_CHECK(progress.step("Writing the report", 0, 1));
            CENTIPEDE_CHECK(writeDocument(file, *document, backdrop));
        }
    }
    return {};
}

Status checkStressReportName(const Path& file) {
    const std::string suffix = lowerAscii(file.extension().native());
    if (!std::set<std::string>{".pdf", ".html", ".htm", ".json"}.contains(suffix)) {
        return fail(Fault::BadInput, "a stress test's report is written as .pdf, .html or .json");
    }
    return formatOfFile(file).transform([](Format) {});
}

Status writeStressReport(const Path& file, const stress::Outcome& outcome,
                         const Backdrop& backdrop) {
    CENTIPEDE_CHECK(checkStressReportName(file));
    return formatOfFile(file).value_or(Format::Pdf) == Format::Json
               ? replacePublicFile(file, stress::toJsonFile(outcome))
               : writeDocument(file, stress::writeUp(outcome), backdrop);
}

} // namespace centipede::report
