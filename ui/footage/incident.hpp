// "What happened here?": the cameras in an area, those that are gone first, and their last minutes
// before a time. GUI thread.
#pragma once

#include "ui/camera_model.hpp"
#include "ui/camera_order.hpp"
#include "ui/footage/review.hpp"

namespace centipede::ui {

class Incident : public CameraOrder {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The workspace has it")
    Q_PROPERTY(bool placed READ isPlaced NOTIFY areaChanged)
    Q_PROPERTY(QGeoCoordinate centre MEMBER centre_ NOTIFY areaChanged)
    Q_PROPERTY(double radius MEMBER radius_ NOTIFY areaChanged)
    Q_PROPERTY(QString radiusText READ radiusText NOTIFY areaChanged)
    Q_PROPERTY(QList<int> cameras READ cameras NOTIFY changed)
    Q_PROPERTY(int gone MEMBER gone_ NOTIFY changed)
    /// What was typed. With none, the time is when the last of them went, or else now.
    Q_PROPERTY(QString timeText MEMBER timeText_ NOTIFY changed)
    Q_PROPERTY(QString usualTimeText READ usualTimeText NOTIFY changed)

public:
    enum Role : std::uint16_t { CameraRole = Qt::UserRole, LabelRole, MarkerRole, DetailRole };
    static constexpr Duration lastMinutes = 2min;

    Incident(Session& session, const CameraModel& cameras, Review& review);

    Q_INVOKABLE void placeAt(const QGeoCoordinate& centre, double radius);
    Q_INVOKABLE void clear();
    /// Returns what is wrong with the text, if anything.
    Q_INVOKABLE QString setTime(const QString& text);
    /// Their last minutes before the time, or before they went if that was earlier.
    Q_INVOKABLE void play(const QList<int>& cameras);
    /// From and to, as text, for all of them.
    Q_INVOKABLE [[nodiscard]] QVariantMap chosenRange() const;

    [[nodiscard]] bool isPlaced() const { return centre_.isValid(); }
    [[nodiscard]] QString radiusText() const;
    [[nodiscard]] QList<int> cameras() const { return cameras_; }
    [[nodiscard]] QString usualTimeText() const;

    [[nodiscard]] QVariant data(const QModelIndex& index, int role) const override;
    [[nodiscard]] QHash<int, QByteArray> roleNames() const override;

Q_SIGNALS:
    void areaChanged();
    void changed();

private:
    void refresh();
    /// Where the footage of a camera that is gone ends.
    [[nodiscard]] std::optional<WallTime> endOf(std::size_t camera) const;
    [[nodiscard]] WallTime time() const;
    [[nodiscard]] TimeRange rangeFor(const QList<int>& cameras) const;

    Session& session_;
    const CameraModel& model_;
    Review& review_;
    QGeoCoordinate centre_;
    double radius_ = 0;
    /// Those in the area, the nearest to its centre first.
    std::vector<std::size_t> inside_;
    QList<int> cameras_;
    int gone_ = 0;
    std::optional<WallTime> lastGone_;
    QString timeText_;
    std::optional<WallTime> time_;
};

} // namespace centipede::ui
