#include <ventcel/base/decoding.h>
#include <ventcel/base/text.h>
#include <ventcel/base/words.h>
#include <ventcel/input/limits.h>
#include <ventcel/input/listings.h>
#include <ventcel/output/file_names.h>
#include <ventcel/program/case_keys.h>
#include <ventcel/program/steps_file.h>

namespace ventcel
{
  namespace
  {
    std::string case_with_steps(const input::Document &document, const Schedule &schedule,
                                const double schwarz_tolerance, const unsigned int windows, const bool chose_scheme)
    {
      std::vector<std::string> ends, periods;
      for (std::size_t period = 0; period < schedule.ends.size(); ++period)
      {
        std::vector<std::string> steps;
        for (const unsigned int n : schedule.steps[period])
          steps.push_back(std::to_string(n));
        periods.push_back(joined(steps, ", "));
        ends.push_back(exact_text(schedule.ends[period]));
      }

      const auto [time, scheme] = document.locate("Time/Scheme");
      std::map<std::string, std::string> values = {
        {"Time/End", joined(ends, ", ")},
        {"Time/Steps", joined(periods, "; ")},
        {"Time/Scheme", !chose_scheme          ? document.value(*time, *scheme)
                        : schedule.scheme == 0 ? "sdirk2"
                                               : "sdirk4"},
        {"Time/Windows", windows == 0 ? "automatic" : std::to_string(windows)},
        {"Time/Tolerance", ""},
        {"Schwarz/Tolerance", exact_text(schwarz_tolerance)},
        {"Reference/Single domain steps", ""},
        {"Output/Directory", "steps"}};
      if (schedule.is_single)
        values["Decomposition/Subdomains"] = read_dimension(document) == 2 ? "single" : "";
      for (const input::Section *section : document.sections())
        if (section->kind == document.find("Material")->kind)
          values[section->path_of("Steps")] = "";
      return "# Written by Ventcel: the case with the periods and steps that it chose.\n" +
             input::complete_case(document, values);
    }
  } // namespace

  std::function<std::string(const Schedule &, double)> steps_file(const CaseFile &file, const Settings &settings)
  {
    const std::filesystem::path own = settings.output.directory / file_names::steps;
    for (const std::filesystem::path &read : file.document().files)
      if (std::error_code missing; equivalent(read, own, missing))
      {
        if (settings.time.tolerance)
          throw InputError("Time/Tolerance", "the run would replace " + to_utf8(own.string()) +
                                               ", which it reads. Choose another folder with --output.");
        return [text = read_bytes(own, limits::case_bytes)](const Schedule &, double) { return text; };
      }
    if (!settings.time.tolerance)
      return {};
    return [&file, time = settings.time](const Schedule &schedule, const double tolerance)
    { return case_with_steps(file.document(), schedule, tolerance, time.windows, !time.scheme); };
  }
} // namespace ventcel
