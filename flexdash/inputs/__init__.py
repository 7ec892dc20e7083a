"""From files as people save them to a validated project or a plan, and back to files."""

from flexdash.inputs.files.delimited import csv_bytes
from flexdash.inputs.plan.plans import read_plan
from flexdash.inputs.project.frames import project_frames, read_frames
from flexdash.inputs.project.projects import read_path, read_project
from flexdash.inputs.project.writing import project_files, project_workbook, project_zip
from flexdash.inputs.reading import TABLES, FileReport, PlanReading, Question, Reading, Upload

__all__ = [
    "TABLES",
    "FileReport",
    "PlanReading",
    "Question",
    "Reading",
    "Upload",
    "csv_bytes",
    "project_files",
    "project_frames",
    "project_workbook",
    "project_zip",
    "read_frames",
    "read_path",
    "read_plan",
    "read_project",
]
