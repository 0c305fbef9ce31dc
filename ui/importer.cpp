#include "ui/importer.hpp"

#include "core/base/text.hpp"
#include "ui/wording.hpp"

namespace centipede::ui {

Importer::Importer(Session& session) : session_(session) {
    // Opening any site ends the preview.
    connect(&session_, &Session::phaseChanged, this, [this] {
        if (session_.phase() == Session::Phase::Opening) {
            cancel();
        }
    });
}

void Importer::load(const QString& file) {
    cancel();
    active_ = true;
    path_ = file.toStdString();
    fileName_ = toQString(printable(path_.filename().native()));
    read(std::nullopt);
}

void Importer::choose(int field, int column) {
    const auto index = static_cast<std::size_t>(field);
    if (index >= allFields.size() || column >= headers_.size() || !file_) {
        return;
    }
    if (column < 0) {
        layout_.columns.erase(allFields.at(index));
    } else {
        layout_.assign(allFields.at(index), static_cast<std::size_t>(column));
    }
    read(layout_);
}

void Importer::setEpsg(int code) {
    const std::optional<int> wanted = code > 0 ? std::optional(code) : std::nullopt;
    if (active_ && std::exchange(epsg_, wanted) != wanted) {
        read(std::nullopt);
    }
}

void Importer::read(std::optional<Layout> layout) {
    worker_.cancel();
    busy_ = true;
    Q_EMIT changed();
    worker_.run(
        [path = path_, file = file_, layout = std::move(layout),
         epsg = epsg_](const std::stop_token&) {
            Reading reading{.file = file};
            reading.list = [&]() -> Result<CameraList> {
                if (!reading.file) {
                    CENTIPEDE_TRY(gis::ListFile rows, gis::readListFile(path));
                    reading.file = std::make_shared<gis::ListFile>(std::move(rows));
                }
                CENTIPEDE_TRY(reading.layout,
                              layout ? *layout : gis::findListLayout(*reading.file, epsg));
                return gis::camerasFromFile(*reading.file, reading.layout, epsg);
            }();
            return reading;
        },
        [this](Reading reading) { show(std::move(reading)); });
}

void Importer::show(Reading reading) {
    busy_ = false;
    file_ = std::move(reading.file);
    layout_ = std::move(reading.layout);
    error_.clear();
    if (!reading.list) {
        // The file's name is the heading already.
        const std::string& why = reading.list.error().message;
        error_ = sentence(
            why.starts_with(path_.native()) ? "this" + why.substr(path_.native().size()) : why);
    }
    CameraList list = std::move(reading.list).value_or(CameraList());
    fleet_ = std::move(list.fleet);
    warnings_.clear();
    skipped_.clear();
    for (const std::string& warning : list.warnings) {
        warnings_.append(sentence(warning));
    }
    for (const SkippedRow& row : list.skipped) {
        skipped_.append(tr("Row %1: %2").arg(row.row).arg(toQString(row.reason)));
    }
    QStringList headers;
    for (const std::string& header : layout_.headers) {
        headers.append(toQString(header));
    }
    if (std::exchange(headers_, headers) != headers) {
        Q_EMIT headersChanged();
    }
    std::vector<maps::MapCamera> cameras;
    for (const Camera& camera : fleet_) {
        cameras.push_back({maps::toWorld(camera.position), toQString(camera.label())});
    }
    scene_.setSite(std::move(cameras), fleet_.empty() ? nullptr : std::make_shared<BaseMap>(), {});
    Q_EMIT changed();
}

QString Importer::obstacle() const {
    return fleet_.size() == 1
               ? tr("Cameras keep each other’s footage, so a site needs at least two.")
               : QString();
}

QList<int> Importer::columns() const {
    QList<int> chosen;
    for (const Field field : allFields) {
        const auto found = layout_.columns.find(field);
        chosen.append(found == layout_.columns.end() ? -1 : static_cast<int>(found->second));
    }
    return chosen;
}

void Importer::emulate() {
    if (!busy_ && !fleet_.empty() && obstacle().isEmpty()) {
        session_.emulate(
            {.name = printable(path_.stem().native()), .fleet = fleet_, .keepFor = emulationKeep});
    }
}

void Importer::plan() {
    if (!busy_ && !fleet_.empty()) {
        const SiteConfig config{.name = printable(path_.stem().native()), .fleet = fleet_};
        cancel();
        Q_EMIT planWanted(config);
    }
}

void Importer::cancel() {
    worker_.cancel();
    active_ = false;
    epsg_.reset();
    show({});
}

} // namespace centipede::ui
