// The attack that the operator is placing, what it would do, and what it did. GUI thread.
#pragma once

#include "core/emulation/drill.hpp"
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
    Q_PROPERTY(double smallestRadius READ smallestRadius CONSTANT)
    Q_PROPERTY(double largestRadius READ largestRadius NOTIFY changed)
    Q_PROPERTY(int wouldDestroy READ wouldDestroy NOTIFY changed)
    Q_PROPERTY(int wouldLose READ wouldLose NOTIFY changed)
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
    Q_INVOKABLE void clear();
    Q_INVOKABLE void run();
    Q_INVOKABLE void restore();

    [[nodiscard]] bool isPlaced() const { return attack_.has_value(); }
    [[nodiscard]] QGeoCoordinate centre() const;
    [[nodiscard]] double radius() const { return attack_.value_or(Disc()).radiusM; }
    [[nodiscard]] QString radiusText() const;
    [[nodiscard]] double limitM() const { return limitM_; }
    [[nodiscard]] QString limitText() const;
    [[nodiscard]] static double smallestRadius() { return 10; }
    [[nodiscard]] double largestRadius() const { return std::max(2 * siteRadiusM_, 500.0); }
    [[nodiscard]] int wouldDestroy() const;
    [[nodiscard]] int wouldLose() const;
    [[nodiscard]] bool isBusy() const { return !stage_.isEmpty(); }
    [[nodiscard]] int destroyed() const;
    [[nodiscard]] int recovered() const;
    [[nodiscard]] int lost() const;
    [[nodiscard]] double worstUnsavedSeconds() const;

    /// Standing now, and inside the attack.
    [[nodiscard]] bool isTargeted(std::size_t camera) const { return targeted_[camera]; }
    /// The attack would lose its footage.
    [[nodiscard]] bool isDoomed(std::size_t camera) const { return doomed_[camera]; }
    /// What reading from the survivors showed; null if the camera has not needed checking.
    [[nodiscard]] const Recovery* recoveryOf(std::size_t camera) const;

Q_SIGNALS:
    void attackChanged();
    void strikesChanged();
    void changed();

private:
    void reset();
    void predict();
    void check();
    void begin(const QString& stage);
    /// False, with a notice, if the step failed.
    bool succeeded(const Status& status);

    Session& session_;
    double siteRadiusM_ = 0;
    std::optional<Disc> attack_;
    double limitM_ = 0;
    std::vector<bool> destroyed_;
    std::vector<bool> targeted_;
    std::vector<bool> doomed_;
    std::map<std::size_t, Recovery> recoveries_;
    QVariantList strikes_;
    QString stage_;
};

} // namespace centipede::ui
