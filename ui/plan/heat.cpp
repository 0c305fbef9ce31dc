#include "ui/plan/heat.hpp"

#include "core/base/text.hpp"
#include "ui/wording.hpp"

namespace centipede::ui {

Heat::Heat(Session& session, Drill& drill, maps::MapScene& scene)
    : session_(session), drill_(drill), scene_(scene) {
    pause_.setSingleShot(true);
    pause_.setInterval(250ms);
    connect(&pause_, &QTimer::timeout, this, &Heat::find);
    connect(&session_, &Session::fleetChanged, this, &Heat::forget);
    connect(this, &Heat::shownChanged, this, &Heat::forget);
    connect(&drill_, &Drill::attackChanged, this, [this] {
        if (shown_ && session_.hasPlan() && wantedShape() != shape_) {
            job_.cancel();
            pause_.start();
        }
    });
}

Disc Heat::wantedShape() const {
    const double radius = drill_.isPlaced()
                              ? drill_.radius()
                              : std::clamp(std::round(1.5 * session_.plan().safeRadiusM()),
                                           drill_.largestRadius() / 20, drill_.largestRadius());
    return {.radiusM = radius,
            .falloffM =
                drill_.falloff() > 0 ? std::optional(drill_.falloff() * radius) : std::nullopt};
}

void Heat::forget() {
    scene_.setHeat(nullptr);
    shape_ = {};
    radiusText_.clear();
    worstText_.clear();
    Q_EMIT changed();
    find();
}

void Heat::find() {
    pause_.stop();
    job_.cancel();
    if (!shown_ || !session_.hasPlan()) {
        return;
    }
    const Disc shape = wantedShape();
    job_.start(
        tr("Weighing attacks"),
        [ground = session_.ground(), plan = session_.sharedPlan(),
         shape](const Progress& progress) {
            return makeHeatMap(*ground, plan->schedule, shape, progress);
        },
        [this, shape](HeatMap heat) {
            const double worst = heat.lost[heat.worstCell()];
            shape_ = shape;
            radiusText_ = distanceText(shape.radiusM);
            worstText_ = worst < 0.01 ? QString() : toQString(formatExpected(worst));
            scene_.setHeat(std::make_shared<const HeatMap>(std::move(heat)));
            Q_EMIT changed();
        });
}

void Heat::attackWorstPlace() {
    if (const std::shared_ptr<const HeatMap> heat = scene_.heat(); heat && !drill_.isBusy()) {
        const double radius = shape_.radiusM;
        drill_.clear();
        drill_.placeAt(maps::toCoordinate(heat->centreOfCell(heat->worstCell())));
        drill_.resize(radius);
    }
}

} // namespace centipede::ui
