#include "ui/plan/saved_drills.hpp"

#include "core/base/text.hpp"
#include "ui/wording.hpp"

namespace centipede::ui {

SavedDrills::SavedDrills(Session& session, Drill& drill) : session_(session), drill_(drill) {
    connect(&session_, &Session::siteChanged, this, &SavedDrills::changed);
    connect(&session_, &Session::drillsChanged, this, &SavedDrills::changed);
}

QString SavedDrills::save(const QString& name) {
    SavedDrill drill = drill_.current();
    drill.name = name.trimmed().toStdString();
    SiteConfig kept{.drills = session_.config()->drills};
    if (std::ranges::contains(kept.drills, drill.name, &SavedDrill::name)) {
        return tr("There is a drill of that name already.");
    }
    if (const Status saved = saveDrill(kept, std::move(drill)); !saved) {
        return sentence(saved.error().message);
    }
    session_.setDrills(std::move(kept.drills));
    return {};
}

QString SavedDrills::suggestName() const {
    for (int number = 1;; ++number) {
        QString name = tr("Drill %1").arg(number);
        if (!std::ranges::contains(session_.config()->drills, name.toStdString(),
                                   &SavedDrill::name)) {
            return name;
        }
    }
}

void SavedDrills::replay(int index) {
    if (const auto at = static_cast<std::size_t>(index); at < session_.config()->drills.size()) {
        drill_.replay(session_.config()->drills[at]);
    }
}

void SavedDrills::remove(int index) {
    std::vector<SavedDrill> drills = session_.config()->drills;
    if (static_cast<std::size_t>(index) < drills.size()) {
        drills.erase(drills.begin() + index);
        session_.setDrills(std::move(drills));
    }
}

QVariantList SavedDrills::drills() const {
    QVariantList listed;
    for (const SavedDrill& drill : session_.config()->drills) {
        const Disc widest = std::ranges::max(drill.discs, {}, &Disc::radiusM);
        QString detail = distanceText(widest.radiusM);
        detail += drill.discs.size() > 1 ? tr(", %1 discs").arg(drill.discs.size()) : QString();
        detail += widest.falloffM ? tr(", seed %1").arg(drill.seed) : QString();
        listed.append(QVariantMap{{"name", toQString(drill.name)}, {"detail", detail}});
    }
    return listed;
}

} // namespace centipede::ui
