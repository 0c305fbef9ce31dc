// One connection to a camera's RTSP or HTTP stream. Its calls wait, so it needs a thread of its
// own. No error quotes the address.
#pragma once

#include "core/base/result.hpp"
#include "core/media/packet.hpp"

#include <memory>
#include <stop_token>

namespace centipede {

struct StreamAddress {
    std::string address;
    /// For RTSP.
    bool udp = false;

    bool operator==(const StreamAddress&) const = default;
};

bool isNetworkStream(std::string_view address);

class StreamInput {
public:
    /// With no picture for this long, the stream has failed.
    static constexpr Duration stallLimit = 4s;

    /// Refused if the camera does not take the login.
    static Result<StreamInput> open(const StreamAddress& stream, std::stop_token stop);

    StreamInput(StreamInput&&) noexcept;
    StreamInput& operator=(StreamInput&&) noexcept;
    ~StreamInput();

    /// As they are for the packet last given.
    [[nodiscard]] const Tracks& tracks() const;
    /// The first is a key frame. `captured` counts from `began`, as if that were 1970.
    Result<Packet> next();
    [[nodiscard]] SteadyTime began() const;

private:
    struct State;
    explicit StreamInput(std::unique_ptr<State> state);

    std::unique_ptr<State> state_;
};

} // namespace centipede
