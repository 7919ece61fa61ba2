#include <ventcel/base/words.h>
#include <ventcel/input/listings.h>
#include <ventcel/program/case_keys.h>
#include <ventcel/program/command_line.h>

#include <boost/program_options.hpp>

#include <charconv>
#include <sstream>

namespace ventcel
{
  namespace options = boost::program_options;

  namespace
  {
    constexpr const char *usage =
      "Contaminant transport in porous media, with a time step for each region.\n\n"
      "Usage: ventcel CASE.prm [--set \"Section/Key = value\"]... [--output DIR] [--threads N] [--resume]\n"
      "       ventcel CASE.prm --samples TABLE [--columns \"a, b\"] ...\n"
      "       ventcel CASE.prm --check\n"
      "       ventcel --defaults | --key-reference | --help | --version\n"
      "       mpirun -n N ventcel CASE.prm ...\n\n";

    constexpr const char *exit_statuses = "\nExit status: 0 done, 2 bad input, 3 not to be trusted, 1 anything else.\n";

    options::options_description describe_options()
    {
      options::options_description list("Options", 110);
      auto add = list.add_options();
      add("set", options::value<std::vector<std::string>>()->value_name("\"KEY = VALUE\""),
          "override a key of the case file; an empty value restores its default");
      add("output", options::value<std::string>()->value_name("DIR"),
          "the output folder, in place of Output/Directory");
      add("threads", options::value<std::string>()->value_name("N"),
          "for each process; the default is the cores that it may use");
      add("samples", options::value<std::string>()->value_name("TABLE"),
          "solve the case for each row of a table whose columns name constants");
      add("columns", options::value<std::string>()->value_name("NAMES"), "those names, if the table has no header");
      add("resume", "go on from the checkpoint in the output folder");
      add("check", "validate; print subdomains, steps, Peclet numbers and memory; solve nothing");
      add("defaults", "print a commented case file with every key");
      add("key-reference", "print the table of all keys, in Markdown");
      add("help,h", "print this text");
      add("version", "print the version");
      return list;
    }

    [[noreturn]] void refuse(const std::string &fault)
    {
      throw InputError(fault + ". See ventcel --help.");
    }

    unsigned int thread_count(const std::string &text)
    {
      unsigned int count = 0;
      if (std::from_chars(text.data(), text.data() + text.size(), count).ptr != text.data() + text.size() || count == 0)
        refuse("--threads " + text + ": expected a whole number, at least 1");
      return count;
    }
  } // namespace

  CommandLine::CommandLine(const int argc, const char *const *argv, dealii::ParameterHandler *own_keys)
  {
    const options::options_description known = describe_options();
    options::variables_map given;
    std::vector<std::string> files;
    try
    {
      // Without abbreviations, a later option cannot change the meaning of a script.
      const int style = options::command_line_style::default_style & ~options::command_line_style::allow_guessing;
      const auto parsed = options::command_line_parser(argc, argv).options(known).style(style).run();
      options::store(parsed, given);
      files = options::collect_unrecognized(parsed.options, options::include_positional);
    }
    catch (const options::error &error)
    {
      refuse(error.what());
    }

    if (given.count("help"))
      text_to_print = usage + (std::ostringstream() << known).str() + exit_statuses;
    else if (given.count("version"))
      text_to_print = "ventcel " VENTCEL_VERSION "\n";
    else if (given.count("defaults") || given.count("key-reference"))
    {
      if (argc > 2)
        refuse("--defaults and --key-reference take no other arguments");
      const input::Document keys = declared_keys(own_keys);
      text_to_print = given.count("defaults") ? sample_case(keys) : reference_page(keys);
    }
    if (text_to_print)
      return;

    if (files.size() != 1)
      refuse(files.empty()
               ? "expected a case file"
               : "expected one case file, but \"" + files[1] + "\" follows it; the text after --set needs quotes");
    case_file = files.front();
    if (given.count("set"))
      overrides = given["set"].as<std::vector<std::string>>();
    if (given.count("output") && output.emplace(given["output"].as<std::string>()).empty())
      refuse("--output needs the name of a folder");
    if (given.count("threads"))
      threads = thread_count(given["threads"].as<std::string>());
    if (given.count("samples") && samples.emplace(given["samples"].as<std::string>()).empty())
      refuse("--samples needs the name of a table");
    if (given.count("columns"))
    {
      for (const std::string_view name : split(given["columns"].as<std::string>(), ','))
        columns.emplace_back(name);
      if (!samples || columns.empty())
        refuse("--columns needs names, and a table of --samples that they belong to");
    }
    resume = given.count("resume") > 0;
    check = given.count("check") > 0;
    if (check && resume)
      refuse("--check solves nothing, so it cannot --resume");
  }
} // namespace ventcel
