// The attack that the operator is placing, what it would do, and what it did. GUI thread.
#pragma once

#include "core/analysis/rehearsal.hpp"
#include "ui/session.hpp"

#include <QGeoCoordinate>

#include <map>

namespace centipede::ui {

class Drill : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The workspace has it")
    Q_PROPERTY(bool placed READ isPlaced NOTIFY attackChanged)
    Q_PROPERTY(QGeoCoordinate centre READ centre NOTIFY attackChanged)
    Q_PROPERTY(double radius READ radius NOTIFY attackChanged)
    Q_PROPERTY(QString radiusText READ radiusText NOTIFY attackChanged)
    /// The radius at which an attack on this spot first loses footage, with every camera standing.
    Q_PROPERTY(QString limitText READ limitText NOTIFY attackChanged)
    /// As a multiple of the radius; zero for none.
    Q_PROPERTY(double falloff READ falloff WRITE setFalloff NOTIFY attackChanged)
    /// Discs that will strike together with the one being placed, as {centre, radius}.
    Q_PROPERTY(QVariantList kept READ kept NOTIFY attackChanged)
    Q_PROPERTY(qulonglong seed MEMBER seed_ NOTIFY attackChanged)
    Q_PROPERTY(double smallestRadius READ smallestRadius CONSTANT)
    Q_PROPERTY(double largestRadius READ largestRadius NOTIFY changed)
    /// Expected numbers, which are whole unless there is a falloff.
    Q_PROPERTY(double wouldDestroy READ wouldDestroy NOTIFY changed)
    Q_PROPERTY(double wouldLose READ wouldLose NOTIFY changed)
    /// The totals that were expected of the last attack run, where it left anything to chance.
    Q_PROPERTY(QString prediction MEMBER prediction_ NOTIFY strikesChanged)
    Q_PROPERTY(bool busy READ isBusy NOTIFY changed)
    Q_PROPERTY(QString stage MEMBER stage_ NOTIFY changed)
    Q_PROPERTY(int destroyed READ destroyed NOTIFY changed)
    Q_PROPERTY(int recovered READ recovered NOTIFY changed)
    Q_PROPERTY(int lost READ lost NOTIFY changed)
    /// The longest time from a camera's last recovered frame to its destruction; negative if none.
    Q_PROPERTY(double worstUnsavedSeconds READ worstUnsavedSeconds NOTIFY changed)
    Q_PROPERTY(QVariantList strikes MEMBER strikes_ NOTIFY strikesChanged)

public:
    explicit Drill(Session& session);

    /// A new attack starts at a size that suits the site.
    Q_INVOKABLE void placeAt(const QGeoCoordinate& centre);
    Q_INVOKABLE void resize(double radius);
    void setFalloff(double multiple);
    /// Keeps the present disc, so that another can be placed.
    Q_INVOKABLE void keepDisc();
    /// The smallest attack that loses some footage, among the cameras that stand.
    Q_INVOKABLE void placeOnWeakestSpot();
    /// The same for two discs at once.
    Q_INVOKABLE void placeOnWeakestPair();
    Q_INVOKABLE void clear();
    Q_INVOKABLE void run();
    Q_INVOKABLE void restore();
    /// Restores the site if need be, and runs that.
    void replay(const SavedDrill& drill);

    /// The attack as it was run, or else as it is placed.
    [[nodiscard]] SavedDrill current() const;
    /// What `current` did, if it has been run.
    [[nodiscard]] std::optional<DrillOutcome> outcome() const;

    [[nodiscard]] bool isPlaced() const { return attack_.has_value(); }
    [[nodiscard]] QGeoCoordinate centre() const;
    [[nodiscard]] double radius() const { return attack_.value_or(Disc()).radiusM; }
    [[nodiscard]] QString radiusText() const;
    [[nodiscard]] double limitM() const { return limitM_; }
    [[nodiscard]] QString limitText() const;
    [[nodiscard]] static double smallestRadius() { return 10; }
    [[nodiscard]] double largestRadius() const { return std::max(2 * siteRadiusM_, 500.0); }
    [[nodiscard]] double falloff() const { return falloff_; }
    [[nodiscard]] QVariantList kept() const;
    [[nodiscard]] double wouldDestroy() const;
    [[nodiscard]] double wouldLose() const;
    [[nodiscard]] bool isBusy() const { return !stage_.isEmpty(); }
    [[nodiscard]] int destroyed() const;
    [[nodiscard]] int recovered() const;
    [[nodiscard]] int lost() const;
    [[nodiscard]] double worstUnsavedSeconds() const;

    /// Zero for a camera that is destroyed already.
    [[nodiscard]] double chanceDestroyed(std::size_t camera) const { return targeted_[camera]; }
    /// For each camera: that it is destroyed already, or will be.
    [[nodiscard]] std::vector<double> chancesGone() const;
    /// Zero for a camera whose footage is lost already.
    [[nodiscard]] double chanceLost(std::size_t camera) const { return doomed_[camera]; }
    /// What reading from the survivors showed; null if the camera has not needed checking.
    [[nodiscard]] const Recovery* recoveryOf(std::size_t camera) const;

Q_SIGNALS:
    void attackChanged();
    /// The console itself has put the attack there, so it may be out of view.
    void attackFound();
    void strikesChanged();
    void changed();

private:
    void reset();
    [[nodiscard]] std::vector<Disc> discs() const;
    void predict();
    void check();
    void show(std::vector<Disc> discs);
    void restoreThen(std::function<void()> next);
    void begin(const QString& stage);
    /// False, with a notice, if the step failed.
    bool succeeded(const Status& status);

    Session& session_;
    double siteRadiusM_ = 0;
    std::optional<Disc> attack_;
    std::vector<Disc> kept_;
    double falloff_ = 0;
    qulonglong seed_ = 1;
    /// The discs are a saved drill's, each with its own falloff.
    bool asSaved_ = false;
    /// Every disc that has struck since the site was last restored.
    std::optional<SavedDrill> run_;
    /// Those discs, run at once on a whole site, would do just what has been done.
    bool repeatable_ = false;
    /// The attack has been run, and not changed since.
    bool spent_ = false;
    double limitM_ = 0;
    std::vector<bool> destroyed_;
    std::vector<double> targeted_;
    std::vector<double> doomed_;
    std::map<std::size_t, Recovery> recoveries_;
    QVariantList strikes_;
    QString prediction_;
    QString stage_;
};

} // namespace centipede::ui
