#include "ui/plan/curves.hpp"

#include "core/report/charts.hpp"
#include "ui/chart_view.hpp"
#include "ui/wording.hpp"

namespace centipede::ui {

Curves::Curves(Session& session, Drill& drill) : session_(session), drill_(drill) {
    connect(&session_, &Session::fleetChanged, this, [this] {
        rivals_.clear();
        forget();
    });
    connect(&drill_, &Drill::attackChanged, this, [this] {
        if (std::exchange(falloff_, drill_.falloff()) != drill_.falloff()) {
            forget();
        }
    });
    connect(this, &Curves::watchedChanged, this, &Curves::find);
}

void Curves::forget() {
    chart_.clear();
    radii_.clear();
    Q_EMIT changed();
    find();
}

void Curves::find() {
    job_.cancel();
    if (!watched_ || !session_.hasPlan() || chart_.isValid()) {
        return;
    }
    job_.start(
        tr("Planning by the other strategies"),
        [config = session_.config(), plan = session_.sharedPlan(), ground = session_.ground(),
         rivals = rivals_, falloff = falloff_](const Progress& progress) -> Result<Found> {
            Found found{.rivals = rivals};
            if (rivals.empty()) {
                CENTIPEDE_TRY(found.rivals,
                              planRivals(config->fleet, config->plan, plan, progress));
            }
            CENTIPEDE_TRY(found.survival, survivalOf(*ground, found.rivals, falloff, progress));
            return found;
        },
        [this](Found found) { show(std::move(found)); });
}

void Curves::show(Found found) {
    rivals_ = std::move(found.rivals);
    chart_ = QVariant::fromValue(
        std::make_shared<const Chart>(report::survivalChart(rivals_, found.survival)));
    for (const Rival& rival : rivals_) {
        radii_.append(QVariantMap{{"name", toQString(titleOf(rival.strategy))},
                                  {"value", distanceText(rival.plan->safeRadiusM())}});
    }
    method_ =
        (falloff_ > 0 ? tr("The mean over attacks centred on %1 cameras, with the drill’s falloff.")
                      : tr("The mean over attacks centred on %1 cameras, with no falloff."))
            .arg(found.survival.centres);
    Q_EMIT changed();
}

} // namespace centipede::ui
